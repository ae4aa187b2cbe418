"""The records behind calibration ids: `calibration/<id>` holds the request, without its market, and the reply."""

from typing import Any

from ratesmith.operations.calibrate import CalibrationReply, CalibrationSummary
from ratesmith.store.protocol import Store, encode, page_of
from ratesmith.store.records import read_result, write_result
from ratesmith.valuation.planning import MODEL_ADAPTER, StoredModel
from ratesmith.valuation.requests import CalibrationRequest


class Calibrations:
    def __init__(self, store: Store) -> None:
        self._store = store

    def save(self, request: CalibrationRequest, result: CalibrationReply) -> None:
        asked = request.model_dump(mode="json", exclude={"market"}, exclude_defaults=True)
        key = f"calibration/{result['id']}"
        write_result(self._store, key, {key: encode({"request": asked, "reply": {**result, "cached": True}})})

    def _record(self, calibration_id: str) -> dict[str, Any]:
        return read_result(self._store, "calibration", calibration_id)

    def read(self, calibration_id: str) -> CalibrationReply:
        return self._record(calibration_id)["reply"]

    def page(self, cursor: str, limit: int) -> tuple[list[Any], str | None]:
        records, following = page_of(self._store, "calibration/", cursor, limit)
        return [{name: one["reply"][name] for name in CalibrationSummary.__annotations__} for one in records], following

    def stored_model(self, calibration_id: str) -> StoredModel:
        record = self._record(calibration_id)
        market, result = record["reply"]["market"], record["reply"]
        request = CalibrationRequest.model_validate(
            {**record["request"], "market": {"name": "any", "date": market["date"]}}
        )
        return StoredModel(
            MODEL_ADAPTER.validate_python(result["model"]), request, market["version"], result["currency"]
        )

    def delete(self, calibration_id: str) -> None:
        self._record(calibration_id)
        self._store.write({f"calibration/{calibration_id}": None})
