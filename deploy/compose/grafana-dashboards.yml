apiVersion: 1
providers:
  - name: shortrace
    type: file
    options:
      path: /etc/grafana/dashboards
