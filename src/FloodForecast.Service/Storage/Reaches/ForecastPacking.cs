using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Service.Storage.Reaches;

/// <summary>
/// Packs a forecast's numbers into bytes, at one or two bytes a number, and loses no published digit.
/// </summary>
/// <remarks>
/// There are four columns: stage, low, high and discharge. Each is a count and then the change from each lead to the
/// next, in units of the last published digit. Changes are small, so they are written as variable-length integers.
/// One more byte follows them if the gauge has discharge alone.
/// </remarks>
internal static class ForecastPacking
{
    public static byte[] Pack(Forecast forecast)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        WriteColumn(writer, forecast.Stages, Forecast.StageDigits);
        WriteColumn(writer, forecast.Lows, Forecast.StageDigits);
        WriteColumn(writer, forecast.Highs, Forecast.StageDigits);
        WriteColumn(writer, forecast.Discharges ?? [], Forecast.DischargeDigits);
        if (forecast.HasDischargeAlone)
        {
            writer.Write(true);
        }

        return bytes.ToArray();
    }

    /// <param name="heading">The forecast without its numbers.</param>
    public static Forecast Unpack(Forecast heading, byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        double[] stages = ReadColumn(reader, Forecast.StageDigits);
        double[] lows = ReadColumn(reader, Forecast.StageDigits);
        double[] highs = ReadColumn(reader, Forecast.StageDigits);
        double[] discharges = ReadColumn(reader, Forecast.DischargeDigits);
        return heading with
        {
            Stages = stages,
            Lows = lows,
            Highs = highs,
            Discharges = discharges.Length > 0 ? discharges : null,
            HasDischargeAlone = reader.BaseStream.Position < bytes.Length && reader.ReadBoolean(),
        };
    }

    private static void WriteColumn(BinaryWriter writer, double[] column, int digits)
    {
        double scale = Math.Pow(10, digits);
        long previousUnits = 0;
        writer.Write7BitEncodedInt(column.Length);
        foreach (double value in column)
        {
            long units = (long)Math.Round(value * scale);
            writer.Write7BitEncodedInt64(ToZigzag(units - previousUnits));
            previousUnits = units;
        }
    }

    private static double[] ReadColumn(BinaryReader reader, int digits)
    {
        double scale = Math.Pow(10, digits);
        long units = 0;
        var column = new double[reader.Read7BitEncodedInt()];
        for (int i = 0; i < column.Length; i++)
        {
            units += FromZigzag(reader.Read7BitEncodedInt64());
            column[i] = units / scale;
        }

        return column;
    }

    /// <summary>Maps 0, -1, 1, -2 and so on to 0, 1, 2, 3, so that a small fall is as short as a small rise.</summary>
    private static long ToZigzag(long change) => (change << 1) ^ (change >> 63);

    private static long FromZigzag(long zigzag) => (zigzag >>> 1) ^ -(zigzag & 1);
}
