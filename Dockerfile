# Node 24 sizes the hashing threads by a container's CPU limit, which Node 20 ignores.
FROM node:24.21-bookworm-slim AS build
WORKDIR /app
COPY . .
# On Node 24 every native module ships its binary, so no install script or compiler is needed.
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24.21-bookworm-slim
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
