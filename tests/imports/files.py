"""Sending files to the import routes, and making workbooks."""

import io
import zipfile

import openpyxl

from tests.support.processes import ROOT
from tests.support.service import ok

EXAMPLES = ROOT / "examples" / "files"


def as_bytes(file):
    return file.encode() if isinstance(file, str) else file if isinstance(file, bytes) else file.read_bytes()


def send(service, kind, *files, **options):
    """One file goes as the body, and several as a form."""
    url = f"/v1/imports/{kind}"
    if len(files) == 1:
        return service.client.post(url, content=as_bytes(files[0]), params=options)
    parts = [("files", (getattr(file, "name", f"{n}.csv"), as_bytes(file))) for n, file in enumerate(files, 1)]
    return service.client.post(url, files=parts, params=options)


def imported(service, kind, *files, **options):
    return ok(send(service, kind, *files, **options))


def skipped(result, place=0):
    return {reason["code"]: reason["count"] for reason in result["files"][place]["skipped"]}


def sections(snapshot, part="curves"):
    return {section["index"]: section["quotes"] for section in snapshot[part]}


def workbook(rows, edit=lambda book: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    edit(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def repacked(content, changes):
    """The workbook with functions applied to its parts, by path. A new part starts empty."""
    with zipfile.ZipFile(io.BytesIO(content)) as old:
        parts = {path: old.read(path) for path in old.namelist()}
    parts |= {path: change(parts.get(path, b"")) for path, change in changes.items()}
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for path, part in parts.items():
            new.writestr(path, part)
    return packed.getvalue()
