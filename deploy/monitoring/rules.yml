# Prometheus rules for jobs whose --name begins with "shortrace". The dashboard needs the two recording rules.
groups:
  - name: shortrace
    rules:
      - record: shortrace:count
        expr: |
          label_replace({__name__=~"flink_taskmanager_job_task_operator_shortrace_.+"},
            "counter", "$1", "__name__", ".+_shortrace_(.+)")

      # Each attempt of a task has series of its own, which start at zero and may be past it by their first scrape.
      # increase() would miss that, and for a rare event it is the whole story.
      - record: shortrace:growth10m
        expr: |
          sum by (job_name, counter) (
            (max_over_time(shortrace:count[10m]) - shortrace:count offset 10m) or max_over_time(shortrace:count[10m]))

      - alert: ShortraceDown
        expr: absent(flink_jobmanager_job_runningTime{job_name=~"shortrace.*"} > 0)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No shortrace job is running. Events wait in Kafka until retention removes them.

      - alert: ShortraceCheckpointsStalled
        expr: time() - flink_jobmanager_job_lastCheckpointCompletedTimestamp{job_name=~"shortrace.*"} / 1000 > 60
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.job_name }} completes no checkpoint, so it writes no report."

      - alert: ShortraceEventsLost
        expr: shortrace:growth10m{counter="partitionLosses"} > 0
        labels: {severity: critical}
        annotations:
          summary: "Kafka removed events before {{ $labels.job_name }} read them."

      - alert: ShortraceReportsLost
        expr: shortrace:growth10m{counter="droppedReports"} > 0
        labels: {severity: critical}
        annotations:
          summary: "Reports of {{ $labels.job_name }} do not fit their topic at all. Raise its max.message.bytes."

      - alert: ShortraceOutputCut
        expr: |
          sum by (job_name) (
            shortrace:growth10m{counter="shortenedRecords"} or shortrace:growth10m{counter="droppedDeadLetters"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job_name }} shortened or left out records that Kafka refused. Its log has the cause."

      - alert: ShortraceRestarting
        expr: increase(flink_jobmanager_job_numRestarts{job_name=~"shortrace.*"}[15m]) > 3
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job_name }} keeps restarting. The JobManager's log has the cause."

      - alert: ShortraceCommitsFailing
        expr: shortrace:growth10m{counter="failedCommits"} > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job_name }} failed to write reports to Kafka. They wait in its checkpoint."

      - alert: ShortraceSaturated
        expr: avg_over_time(flink_taskmanager_job_task_busyTimeMsPerSecond{job_name=~"shortrace.*"}[5m]) > 900
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Subtask {{ $labels.subtask_index }} of {{ $labels.job_name }} has no time to spare, and may fall behind."

      - alert: ShortraceEvicting
        expr: shortrace:growth10m{counter="evictions"} > 600
        labels: {severity: warning}
        annotations:
          summary: "The active traces of {{ $labels.job_name }} do not fit on the heap."

      - alert: ShortraceGaps
        expr: shortrace:growth10m{counter="gaps"} > 0
        labels: {severity: warning}
        annotations:
          summary: "Traces of {{ $labels.job_name }} miss events. The gap records give the causes."

      - alert: ShortraceRejectedRecords
        expr: shortrace:growth10m{counter="rejectedRecords"} > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job_name }} sent records to the dead-letter topic."

      - alert: ShortraceSplitTraces
        expr: shortrace:growth10m{counter="splitTraces"} > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job_name }} saw one trace on two partitions."

      - alert: ShortraceDroppedRecords
        expr: shortrace:growth10m{counter="droppedRecords"} > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job_name }} gets records for traces that have ended."

      - alert: ShortraceUndecided
        expr: shortrace:growth10m{counter="undecided"} > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job_name }} may have missed races for lack of memory. Raise --max-state."

      - alert: ShortraceRaceFound
        expr: shortrace:growth10m{counter="races"} > 0
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.job_name }} has reported data races."

      - alert: ShortraceDeadlockFound
        expr: shortrace:growth10m{counter="deadlocks"} > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job_name }} has reported a deadlock that can happen, or that has happened."

      - alert: ShortraceServiceDeadlocked
        expr: shortrace:growth10m{counter="hungDeadlocks"} > 0
        labels: {severity: critical}
        annotations:
          summary: "A service that {{ $labels.job_name }} watches is deadlocked. The deadlock record has its stacks."
