# Flink with the job jar, and the shortrace command. From the checkout's root:
#   docker build -f deploy/Dockerfile -t shortrace:0.2.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dquick -Dmaven.test.skip -pl dist -am package

FROM flink:2.2.1-java17
USER root
COPY --from=build /source/dist/target/shortrace /opt/shortrace
COPY deploy/newest-state deploy/compose/start-job /opt/shortrace/bin/
COPY --from=build /source/dist/target/shortrace/shortrace-job.jar /opt/flink/usrlib/
# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o flink -g flink /var/lib/shortrace
ENV PATH=$PATH:/opt/shortrace/bin
USER flink
