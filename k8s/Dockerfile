# From the project's root, after mvn package: docker build -f k8s/Dockerfile -t varve:0.2.0 .
FROM flink:1.20.3-java17

ADD cli/target/varve-*.tar.gz /opt/
RUN mv /opt/varve-* /opt/varve \
    && ln -s /opt/varve/bin/varve /usr/local/bin/varve \
    && varve --warm-up \
    && install -d -o flink -g flink /data

# Lets the varve command use the file systems that are enabled for Flink.
ENV FLINK_PLUGINS_DIR=/opt/flink/plugins
USER 9999:9999
