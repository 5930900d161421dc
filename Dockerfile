FROM python:3.12-slim

WORKDIR /build
COPY . .
RUN pip install --no-cache-dir --constraint constraints.txt . \
    && useradd --create-home --uid 1000 wardrota \
    && install --directory --owner wardrota --group wardrota /data

USER wardrota
WORKDIR /data
ENV WARDROTA_HOME=/data PYTHONUNBUFFERED=1
RUN python -c "from solvers.api import warm_up; warm_up()"
EXPOSE 8000
CMD ["wardrota", "serve", "--host", "0.0.0.0"]
