FROM rust:1.95-bookworm AS build
RUN rustup target add wasm32-unknown-unknown
WORKDIR /source
COPY . .
RUN scripts/build

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /source/target/release/vestibule /usr/local/bin/vestibule
USER 10001:10001
ENV VESTIBULE_LISTEN=0.0.0.0:3000
EXPOSE 3000
ENTRYPOINT ["vestibule"]
CMD ["serve"]
