# The full image has the compiler that better-sqlite3 needs when no prebuilt binary fits.
FROM node:20.20-bookworm AS build
WORKDIR /app
COPY . .
# Installing also builds, through the prepare script.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:20.20-bookworm-slim
# The integrity sweep spills to a temporary file, which belongs on disk and not in a tmpfs.
ENV NODE_ENV=production \
    PASSLEDGER_DATA_DIR=/data \
    SQLITE_TMPDIR=/data \
    PASSLEDGER_HOST=0.0.0.0
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules ./node_modules
COPY --from=build /app/dist ./dist
RUN chmod +x dist/apps/cli/src/main.js \
    && ln -s /app/dist/apps/cli/src/main.js /usr/local/bin/passledger \
    && install -d -o node -g node -m 700 /data
USER 1000:1000
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PASSLEDGER_PORT ?? 3000}/health/ready`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["passledger"]
CMD ["serve"]
