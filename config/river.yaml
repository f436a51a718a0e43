# The smallest useful setup: one reach with a known channel, the daemon's own broker, and no InfluxDB.
version: 2
data: ./data                      # paths are relative to this file
mqtt:
  listen: 127.0.0.1:1883
http:
  listen: 127.0.0.1:8080
gauges:
  upper: { topic: gauges/upper/stage }
  town:
    topic: gauges/town/stage
    levels: { warning: 4.5, danger: 6.0 }
reaches:
  upper-town:
    upstream: [upper]
    downstream: town
    step: 15m
    horizon: 6h
    method: vpms                  # or vpmd, kalinin-milyukov
    error_model: autoregressive   # or adaptive, kalman, none
    channel: { length: 40km, slope: 0.0004, manning: 0.04, bottom_width: 50, side_slope: 0 }
# Nobody is warned until there is a channel:
# notify: [{ ntfy: "https://ntfy.sh/a-topic-that-nobody-will-guess" }]
