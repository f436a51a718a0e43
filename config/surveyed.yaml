# An agency's setup: an outside broker, InfluxDB, a surveyed flood plain, and gauges with a history.
version: 2
data: /var/lib/floodforecast
mqtt:
  connect: mqtts://broker.example:8883
  username: floodforecast
  password: ${MQTT_PASSWORD}
influxdb:
  url: http://127.0.0.1:8086
  version: 2                      # version 1 takes  database:  instead of the three keys below
  org: rivers
  bucket: floods
  token: ${INFLUX_TOKEN}
http:
  public_url: https://floods.example.org
  token: ${OPERATOR_TOKEN}
time_zone: Europe/Berlin
notify:
  - { webhook: "https://pager.example.org/flood", secret: "${WEBHOOK_SECRET}" }
  - { mail: "smtps://mail.example.org", from: floods@example.org, to: [mayor@example.org], levels: [danger], system: false }
gauges:
  mill:
    name: Mill Weir
    topic: telemetry/4711/level
    unit: cm                      # what it reports in. Heights under this gauge then need their unit
    datum: 112.40m                # the gauge's zero and the bed, both above the sea
    bed: 112.10m
    rating:
      table: [[20cm, 4], [100cm, 28], [250cm, 110], [400cm, 390]]
  town:
    name: Town Quay
    latitude: 50.74
    longitude: 7.11
    bed: 96.0
    datum:                        # the zero was lowered when the quay was rebuilt
      - { value: 96.5 }
      - { from: 2024-06-01, value: 96.0 }
    rating:
      - { value: { coefficient: 21, zero_flow_stage: -0.5, exponent: 1.8 } }
      - { from: 2024-06-01, value: { coefficient: 21, zero_flow_stage: 0, exponent: 1.8 } }
    levels:
      - { value: { warning: 2.5, danger: 3.5 } }
      - { from: 2024-06-01, value: { warning: 3.0, danger: 4.0 } }
reaches:
  mill-town:
    upstream: [mill]
    downstream: town
    step: 10m
    horizon: 4h
    method: vpmd
    error_model: kalman
    grace: 2m
    channel:
      length: 23km
      slope: 0.0007
      manning: 0.035
      flood_plain_manning: 0.07
      section: [[0, 102], [15, 99.2], [120, 99], [126, 96.2], [140, 96], [152, 96.4], [158, 99], [240, 99.3], [260, 102]]
      banks: [120, 158]
