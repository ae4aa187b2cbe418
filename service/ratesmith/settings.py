"""Settings, read from environment variables that start with RATESMITH_."""

from pathlib import Path

from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="RATESMITH_", env_ignore_empty=True)

    data_dir: Path = Field(default_factory=lambda: Path.home() / ".local" / "share" / "ratesmith")
    compile_cache_dir: Path | None = None
    redis_url: SecretStr | None = None
    cache_ttl_seconds: int = Field(default=86_400, ge=1)
    markets_in_memory: int = Field(default=16, ge=1)
    threads: int = Field(default=4, ge=1)
    max_body_mb: int = Field(default=64, ge=1)
    direct_seconds: float = Field(default=60, gt=0)
    job_seconds: float = Field(default=86_400, gt=0)
    job_threads: int = Field(default=1, ge=1)
    job_lease_seconds: int = Field(default=20, ge=2)
    job_retention_days: float = Field(default=7, gt=0)
    max_open_jobs: int = Field(default=1000, ge=1)
    warm_up: bool = True
    demo: bool = True

    @property
    def compiled_dir(self) -> Path:
        return self.compile_cache_dir or self.data_dir / "compiled"
