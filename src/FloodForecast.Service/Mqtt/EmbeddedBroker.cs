using System.Buffers;
using System.Net;
using System.Net.Sockets;
using FloodForecast.Formats.Configuration;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Pipeline;
using FloodForecast.Service.Storage;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace FloodForecast.Service.Mqtt;

/// <summary>The daemon's own broker. It acknowledges a message only once the journal has it.</summary>
internal sealed class EmbeddedBroker : IHostedService, IBroker, IDisposable
{
    // Secret, so that no client can pass for the daemon.
    private readonly string _ownId = Guid.NewGuid().ToString("N");
    private readonly Settings _all;
    private readonly Store _store;
    private readonly MqttSettings _settings;
    private readonly Intake _intake;
    private readonly Meters _meters;
    private readonly MqttServer _server;
    private readonly CancellationTokenSource _stopping = new();

    public EmbeddedBroker(Settings settings, Store store, Intake intake, Meters meters)
    {
        (_all, _store, _settings, _intake, _meters) = (settings, store, settings.Mqtt, intake, meters);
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
            _store.Write(database => MqttSink.Refresh(database, _all));
            _meters.BrokerConnected.Set(1);
        }
        catch (SocketException failure)
        {
            throw new ServiceException(
                $"cannot listen for MQTT on {_settings.Address}: {failure.Cause()}. Choose another address, or use a broker that runs there with 'connect: mqtt://{_settings.Address}'.");
        }
    }

    public Task PublishAsync(string topic, byte[] payload, CancellationToken cancellation) => _server.InjectApplicationMessage(
        new InjectedMqttApplicationMessage(
            new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload).WithRetainFlag().WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).Build())
        {
            SenderClientId = _ownId,
        },
        cancellation);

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
        MqttApplicationMessage message = publish.ApplicationMessage;
        if (_settings.Owns(message.Topic ?? ""))
        {
            // Only the daemon speaks of forecasts and alerts.
            if (publish.ClientId != _ownId)
            {
                Refuse(publish, MqttPubAckReasonCode.NotAuthorized);
            }

            return;
        }

        try
        {
            var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            await _intake.SubmitAsync(message.Topic ?? "", message.Payload.ToArray(), message.Dup, stored.SetResult, _stopping.Token);
            await stored.Task.WaitAsync(_stopping.Token);
        }
        catch (OperationCanceledException)
        {
            Refuse(publish, MqttPubAckReasonCode.UnspecifiedError);
        }
    }

    /// <summary>An MQTT 3.1.1 client takes any acknowledgement for success, so only a closed connection tells it.</summary>
    private static void Refuse(InterceptingPublishEventArgs publish, MqttPubAckReasonCode reason) =>
        (publish.ProcessPublish, publish.CloseConnection, publish.Response.ReasonCode) = (false, true, reason);
}
