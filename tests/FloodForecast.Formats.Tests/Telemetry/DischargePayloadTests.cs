using System.Text;
using CsCheck;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Tests.Configuration;

namespace FloodForecast.Formats.Tests.Telemetry;

public class DischargePayloadTests
{
    private const string Topic = "gauges/dam/discharge";

    private static readonly Instant Now = Instant.FromUtc(2026, 1, 1, 12, 0);

    [Theory]
    [InlineData("", "25", 25)]
    [InlineData("", """{"time":1767265200,"discharge":-3.5}""", -3.5)]
    [InlineData("unit: l/s", """[{"time":1767265200,"discharge":1}]""", 0.001)]
    [InlineData("unit: ML/d, scale: 10, payload: { value: q }", """{"time":1767265200,"q":216}""", 25)]
    [InlineData("unit: cfs, payload: { format: csv }", "2026-01-01T11:00Z,1000", 28.316847)]
    [InlineData("payload: { format: senml }", """[{"n":"flow","u":"l/s","t":1767265200,"v":250}]""", 0.25)]
    [InlineData("unit: cfs, scale: 2", """{"gauge":"dam","time":1767265200,"discharge_m3s":25}""", 25)]
    public void Each_format_gives_a_discharge(string keys, string payload, double discharge)
    {
        FlaggedReading taken = Assert.Single(Decode(Dam(keys), payload).Readings).Reading;

        Assert.True(taken.Flag.IsUsable());
        Assert.Equal(discharge, EquivalentStage.Reported(taken.Reading.Value));
    }

    [Theory]
    [InlineData("", """{"time":1767265200,"stage":2.5}""", "no \"discharge\"")]
    [InlineData("", """{"gauge":"dam","time":1767265200,"stage_m":2.5}""", "it gives a stage")]
    [InlineData("payload: { format: senml }", """[{"n":"level","u":"m","v":2.5}]""", "not one of discharge")]
    public void A_stage_is_refused(string keys, string payload, string fault)
    {
        DecodedMessage message = Decode(Dam(keys), payload);

        Assert.Empty(message.Readings);
        Assert.Contains(fault, message.Fault);
    }

    [Theory]
    [InlineData("-9999")]
    [InlineData("1e300")]
    public void A_missing_mark_or_an_impossible_flow_is_not_used(string payload) =>
        Assert.Equal(ReadingFlag.Range, Decode(Dam(""), payload).Readings[0].Reading.Flag);

    [Theory]
    [InlineData("")]
    [InlineData("unit: cfs")]
    [InlineData("unit: ML/d, payload: { format: csv }")]
    public void Every_digit_survives_from_a_litre_to_100000_cubic_metres_a_second(string keys)
    {
        Gauge dam = Dam(keys);
        Gen.Double[-3, 5]
            .Sample(
                power =>
                {
                    double discharge = Math.Round(Math.Pow(10, power), 6);
                    (_, byte[] payload) = ReadingPayload.Encode(dam, EquivalentStage.OfReported(Now, discharge));

                    Reading taken = Decode(dam, Encoding.UTF8.GetString(payload)).Readings[0].Reading.Reading;

                    Assert.Equal(discharge, dam.Published(taken.Value).Discharge);
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );
    }

    [Fact]
    public void A_schedule_is_in_the_unit_of_the_readings_unless_it_names_one()
    {
        const string Plan = """[{"time":"2026-01-02","discharge":500},{"time":"2026-01-03","discharge":"2m3/s"}]""";

        Reading[] points = SchedulePayload.Decode(Dam("unit: l/s"), [], Encoding.UTF8.GetBytes(Plan));

        Assert.Equal([0.5, 2], points.Select(point => EquivalentStage.Reported(point.Value)));
        Assert.Throws<FormatException>(() =>
            SchedulePayload.Decode(Dam(""), [], """[{"time":"2026-01-02","stage":2}]"""u8.ToArray())
        );
    }

    private static Gauge Dam(string keys) =>
        RiverYaml.Parse($"gauges: {{ dam: {{ measures: discharge, {keys} }} }}").Gauges[0];

    private static DecodedMessage Decode(Gauge gauge, string payload) =>
        new Switchboard([gauge]).Decode(Topic, Encoding.UTF8.GetBytes(payload), Now, mayBeOld: false)!;
}
