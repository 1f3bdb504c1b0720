global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files:
  - rules.yml

scrape_configs:
  - job_name: flink
    # A service's name resolves to all its replicas.
    dns_sd_configs:
      - names: [jobmanager, taskmanager]
        type: A
        port: 9249
