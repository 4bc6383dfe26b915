FROM python:3.12-slim
ENV PYTHONUNBUFFERED=1 HOLDFAST_DATA_DIR=/data
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -r /source \
    && useradd --create-home holdfast \
    && install -d -o holdfast -m 700 /data
USER holdfast
WORKDIR /home/holdfast
VOLUME /data
EXPOSE 8000
CMD ["holdfast", "serve", "--host", "0.0.0.0", "--port", "8000"]
