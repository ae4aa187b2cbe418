"""Settings, read from environment variables that start with RATESMITH_."""

import ipaddress
import re
from pathlib import Path
from typing import Literal

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

_KEY = re.compile(r"(?:(read|write):)?([A-Za-z0-9._~+/=-]+)")  # the characters of a bearer token
_ORIGIN = re.compile(r"\*|[a-z][a-z0-9+.-]*://[^/*\s]+/?", re.I)
_HOST = re.compile(r"\*|[a-z0-9._-]+", re.I)


def listed(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",") if entry.strip()]


def _scopes(keys: SecretStr) -> dict[str, str]:
    entries = [_KEY.fullmatch(entry) for entry in listed(keys.get_secret_value())]
    scopes = {entry[2]: entry[1] or "write" for entry in entries if entry}
    if not entries or len(scopes) < len(entries):
        raise ValueError("give read:KEY, write:KEY or KEY, with commas; each key once, made of A-Z a-z 0-9 ._~+/=-")
    return scopes


class Settings(BaseSettings):
    # An error must not quote its input, which may be a key or a password.
    model_config = SettingsConfigDict(env_prefix="RATESMITH_", env_ignore_empty=True, hide_input_in_errors=True)

    host: str = "127.0.0.1"
    api_keys: SecretStr | None = None
    allow_unauthenticated: bool = False
    allowed_hosts: str = ""
    cors_origins: str = ""

    data_dir: Path = Field(default_factory=lambda: Path.home() / ".local" / "share" / "ratesmith")
    compile_cache_dir: Path | None = None
    redis_url: SecretStr | None = None
    cache_ttl_seconds: int = Field(default=86_400, ge=1)
    markets_in_memory: int = Field(default=16, ge=1)
    trades_in_memory: int = Field(default=200_000, ge=1)

    device: Literal["cpu", "gpu"] = "cpu"
    threads: int = Field(default=4, ge=1)
    max_requests: int = Field(default=128, ge=1)
    max_body_mb: int = Field(default=64, ge=1)
    max_held_mb: int = Field(default=128, ge=1)
    upload_seconds: float = Field(default=60, gt=0)
    max_direct_seconds: float = Field(default=60, gt=0)
    deadline_seconds: float | None = Field(default=None, gt=0)
    drain_notice_seconds: float = Field(default=0, ge=0)
    drain_seconds: float = Field(default=90, ge=0)

    max_subscribers: int = Field(default=500, ge=0)
    heartbeat_seconds: float = Field(default=15, gt=0)

    max_job_seconds: float = Field(default=86_400, gt=0)
    job_threads: int = Field(default=1, ge=1)
    job_lease_seconds: int = Field(default=20, ge=2)
    job_retention_days: float = Field(default=7, gt=0)
    max_open_jobs: int = Field(default=1000, ge=1)

    log_level: Literal["debug", "info", "warning", "error"] = "info"
    warm_up: bool = True
    demo: bool = True

    @field_validator("device", "log_level", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        return value.lower() if isinstance(value, str) else value

    @field_validator("api_keys")
    @classmethod
    def _check_keys(cls, keys: SecretStr | None) -> SecretStr | None:
        if keys is not None:
            _scopes(keys)
        return keys

    @field_validator("allowed_hosts")
    @classmethod
    def _check_hosts(cls, hosts: str) -> str:
        if not all(map(_HOST.fullmatch, listed(hosts))):
            raise ValueError("give names without a scheme or a port, with commas between them; or *")
        return hosts

    @field_validator("cors_origins")
    @classmethod
    def _check_origins(cls, origins: str) -> str:
        if not all(map(_ORIGIN.fullmatch, listed(origins))):
            raise ValueError("give origins such as https://desk.example:8443, with commas between them; or *")
        return origins

    @field_validator("redis_url")
    @classmethod
    def _check_redis_url(cls, url: SecretStr | None) -> SecretStr | None:
        if url is not None and not url.get_secret_value().startswith(("redis://", "rediss://", "unix://")):
            raise ValueError("give a URL that starts with redis://, rediss:// or unix://")
        return url

    @property
    def compiled_dir(self) -> Path:
        return self.compile_cache_dir or self.data_dir / "compiled"

    @property
    def on_loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host.lower() == "localhost"

    @property
    def is_exposed(self) -> bool:
        """Open to other machines without keys, and not on purpose."""
        return not (self.on_loopback or self.api_keys or self.allow_unauthenticated)

    @property
    def key_scopes(self) -> dict[str, str]:
        return _scopes(self.api_keys) if self.api_keys else {}

    @property
    def deadline(self) -> float:
        """Estimates are good to a factor of three, and a cold process compiles for about a minute."""
        return self.deadline_seconds or max(5 * self.max_direct_seconds, 180)
