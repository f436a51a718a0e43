using System.Buffers;
using System.Net;
using System.Net.Sockets;
using FloodForecast.Formats.Configuration;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Pipeline;
using Microsoft.Extensions.Hosting;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace FloodForecast.Service.Mqtt;

/// <summary>The daemon's own broker. It acknowledges a message only once the journal has it.</summary>
internal sealed class EmbeddedBroker : IHostedService, IDisposable
{
    private readonly MqttSettings _settings;
    private readonly Intake _intake;
    private readonly Meters _meters;
    private readonly MqttServer _server;
    private readonly CancellationTokenSource _stopping = new();

    public EmbeddedBroker(Settings settings, Intake intake, Meters meters)
    {
        (_settings, _intake, _meters) = (settings.Mqtt, intake, meters);
        var address = IPAddress.Parse(_settings.Host);
        bool isVersion6 = address.AddressFamily == AddressFamily.InterNetworkV6;
        _server = new MqttServerFactory().CreateMqttServer(new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(_settings.Port)
            .WithDefaultEndpointBoundIPAddress(isVersion6 ? IPAddress.None : address)
            .WithDefaultEndpointBoundIPV6Address(isVersion6 ? address : IPAddress.None)
            .WithPersistentSessions()
            .Build(), [new NamingListener()]);
        _server.ValidatingConnectionAsync += connection =>
        {
            connection.AssignedClientIdentifier = string.IsNullOrEmpty(connection.ClientId) ? Guid.NewGuid().ToString("N") : null;
            return Task.CompletedTask;
        };
        _server.InterceptingPublishAsync += StoreAsync;
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            await _server.StartAsync();
            _meters.BrokerConnected.Set(1);
        }
        catch (SocketException failure)
        {
            throw new ServiceException(
                $"cannot listen for MQTT on {_settings.Address}: {failure.Cause()}. Choose another address, or use a broker that runs there with 'connect: mqtt://{_settings.Address}'.");
        }
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await _stopping.CancelAsync();
        await _server.StopAsync();
    }

    public void Dispose()
    {
        _server.Dispose();
        _stopping.Dispose();
    }

    private async Task StoreAsync(InterceptingPublishEventArgs publish)
    {
        try
        {
            var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            MQTTnet.MqttApplicationMessage message = publish.ApplicationMessage;
            await _intake.SubmitAsync(message.Topic ?? "", message.Payload.ToArray(), message.Dup, stored.SetResult, _stopping.Token);
            await stored.Task.WaitAsync(_stopping.Token);
        }
        catch (OperationCanceledException)
        {
            // An MQTT 3.1.1 client takes any acknowledgement for success, so only a closed connection makes it send again.
            publish.ProcessPublish = false;
            publish.CloseConnection = true;
            publish.Response.ReasonCode = MqttPubAckReasonCode.UnspecifiedError;
        }
    }
}
