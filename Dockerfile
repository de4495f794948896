FROM rust:1-trixie AS build
RUN apt-get update && apt-get install -y --no-install-recommends libclang-dev libssl-dev
WORKDIR /src
COPY . .
RUN cargo install --locked --path . --root /out

# It has libc, OpenSSL and the root certificates, and no shell.
FROM gcr.io/distroless/cc-debian13:nonroot
COPY --from=build /out/bin/pginvariant /usr/local/bin/pginvariant
ENV PGINVARIANT_LISTEN=0.0.0.0:8432
EXPOSE 8432
ENTRYPOINT ["pginvariant"]
CMD ["run"]
