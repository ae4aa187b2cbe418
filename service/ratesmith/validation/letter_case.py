"""Gives choices and currency codes their one spelling, in whatever letter case they were written."""

import re
from typing import Any

from ratesmith.validation.outline import Node, Outline

# Only after one of these can another spelling help.
ERRORS_OF_CASE = {"literal_error", "union_tag_invalid", "string_pattern_mismatch"}


def respelled(value: Any, node: Node, outline: Outline) -> Any:
    """A copy of the value that `node` describes. What is wrong in other ways stays as it is."""
    if not node:
        return value
    if isinstance(value, str):
        return _respelled_text(value, node, outline)
    if isinstance(value, list):
        items = outline.child(node, value, 0)
        return [respelled(item, items, outline) for item in value]
    if not isinstance(value, dict):
        return value
    member = outline.member(node, value)
    pattern = next(iter(member.get("patternProperties", ())), None)
    keys = [_fitted(key, pattern) for key in value] if pattern else list(value)
    if len(set(keys)) < len(keys):  # one would overwrite the other
        keys = list(value)
    return {key: respelled(item, outline.child(member, value, key), outline) for key, item in zip(keys, value.values())}


def _respelled_text(text: str, node: Node, outline: Outline) -> str:
    for word in outline.words(node):
        if word.casefold() == text.casefold():
            return word
    patterns = [choice["pattern"] for choice in outline.choices(node) if "pattern" in choice]
    return _fitted(text, patterns[0]) if patterns else text


def _fitted(text: Any, pattern: str) -> Any:
    is_short_text = isinstance(text, str) and len(text) <= 64
    return text.upper() if is_short_text and not re.search(pattern, text) and re.search(pattern, text.upper()) else text
