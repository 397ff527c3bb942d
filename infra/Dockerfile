# From the repository's root: docker build --file infra/Dockerfile --tag ajuste .

# The full image has the compiler that better-sqlite3 needs when its prebuilt binary cannot be fetched.
FROM node:20.20.2-bookworm AS manifest
WORKDIR /opt/ajuste
COPY package.json package-lock.json .npmrc ./

FROM manifest AS dependencies
RUN npm ci --omit=dev --ignore-scripts && npm_config_nodedir=/usr/local npm rebuild better-sqlite3

FROM manifest AS build
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM node:20.20.2-bookworm-slim
ENV NODE_ENV=production AJUSTE_DATA=/var/lib/ajuste
WORKDIR /opt/ajuste
COPY package.json LICENSE ./
COPY --from=dependencies /opt/ajuste/node_modules node_modules
COPY --from=build /opt/ajuste/dist dist
RUN chmod +x dist/cli.js && ln -s /opt/ajuste/dist/cli.js /usr/local/bin/ajuste \
  && install -d -o 1000 -g 1000 "$AJUSTE_DATA"

# The image's `node` account, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
VOLUME /var/lib/ajuste
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
  CMD ["node", "--eval", "fetch('http://127.0.0.1:8080/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["ajuste"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8080"]
