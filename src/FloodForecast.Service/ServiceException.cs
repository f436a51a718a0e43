namespace FloodForecast.Service;

/// <summary>Something around the daemon is wrong: a port, a disk, a server. Its message is for the operator, and the tool ends with status 1.</summary>
internal sealed class ServiceException(string message) : Exception(message);
