FROM python:3.11-slim

RUN useradd --create-home --uid 10001 tsdash && install -d -o tsdash /data

WORKDIR /src
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY . .
RUN pip install --no-cache-dir --no-deps .

USER tsdash
WORKDIR /home/tsdash
ENV TSDASH_DATA_DIR=/data NUMBA_CACHE_DIR=/home/tsdash/kernels
# Kernels are compiled for this processor. On another kind they compile again at the first start.
RUN python -m tsdash.warmup

VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1:8050'); c.request('GET', '/health'); assert c.getresponse().status in (200, 401)"]
CMD ["tsdash", "--host", "0.0.0.0", "--port", "8050", "--no-browser"]
