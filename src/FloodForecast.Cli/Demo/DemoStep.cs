namespace FloodForecast.Cli.Demo;

/// <summary>What the demo's gauges read at one step. The stages are in metres.</summary>
/// <param name="Hours">From the start of the demo.</param>
/// <param name="Rain">Since the step before, mm.</param>
internal readonly record struct DemoStep(double Hours, double Rain, double Upper, double Town);
