# One image for the server, the worker and Spark's master and workers, so that executors have the worker's jars.
ARG BUILD_BASE=maven:3.9-eclipse-temurin-17
ARG RUN_BASE=eclipse-temurin:17-jre

FROM $BUILD_BASE AS build
WORKDIR /source
COPY . .
RUN mvn -B --no-transfer-progress -Dmaven.test.skip -Darchive.skip -pl apps/dist -am package \
    && cp -R apps/dist/target/twolane/. /opt/twolane \
    && rm -r /opt/twolane/postgres

FROM $RUN_BASE
# A backup needs the pg_dump of the server's version. If the base has another, PostgreSQL's own repository is added.
ARG POSTGRES_VERSION=17
RUN apt-get update \
    && if ! apt-cache pkgnames | grep -qx "postgresql-client-$POSTGRES_VERSION"; then \
         apt-get install -y --no-install-recommends ca-certificates postgresql-common \
         && /usr/share/postgresql-common/pgdg/apt.postgresql.org.sh -y; \
       fi \
    && apt-get install -y --no-install-recommends curl "postgresql-client-$POSTGRES_VERSION" \
    && rm -rf /var/lib/apt/lists/*
# The home's folders are links, so that one volume at /etc/twolane brings whichever of them it has.
RUN useradd --uid 10001 --user-group --home-dir /var/lib/twolane twolane \
    && install -d -o twolane -g twolane /var/lib/twolane \
    && for folder in feeds dags sites history secrets connections plugins tls; do \
         ln -s "/etc/twolane/$folder" /var/lib/twolane/; \
       done
COPY --from=build /opt/twolane /opt/twolane
ENV PATH=/opt/twolane/bin:$PATH TWOLANE_HOME=/var/lib/twolane
USER 10001:10001
WORKDIR /var/lib/twolane
ENTRYPOINT ["twolane"]
