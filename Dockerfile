FROM python:3.13-slim AS build
ARG DEVICE=cpu
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY service ./service
RUN python -m venv /opt/ratesmith \
    && if [ "$DEVICE" = gpu ]; then package=".[cuda]"; else package="."; fi \
    && /opt/ratesmith/bin/pip install --no-cache-dir --constraint constraints.txt "$package"

FROM python:3.13-slim
ARG DEVICE=cpu
RUN useradd --uid 10001 --no-create-home ratesmith \
    && install --directory --owner 10001 /data
COPY --from=build /opt/ratesmith /opt/ratesmith
ENV PATH=/opt/ratesmith/bin:$PATH \
    RATESMITH_DATA_DIR=/data \
    RATESMITH_DEVICE=$DEVICE \
    RATESMITH_HOST=0.0.0.0 \
    RATESMITH_PORT=8000
USER 10001
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=300s CMD ["ratesmith", "health"]
ENTRYPOINT ["ratesmith"]
CMD ["serve"]
