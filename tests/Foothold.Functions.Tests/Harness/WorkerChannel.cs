using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Reflection;
using System.Text.Json;
using System.Threading.Channels;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Foothold.Functions.Tests.Harness;

/// <summary>
/// The published worker process, and the host's end of the gRPC stream that it opens. The protocol's message types are
/// internal to the worker's library, so messages are written as JSON and converted through that library's own
/// descriptor.
/// </summary>
internal sealed class WorkerChannel : IAsyncDisposable
{
    private const int FrameHeader = 5;

    private readonly MessageDescriptor protocol;
    private readonly WebApplication server;
    private readonly Channel<IMessage> outbox = Channel.CreateUnbounded<IMessage>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonNode>> replies = new();
    private readonly Dictionary<string, string> functionIds = [];
    private readonly string folder;
    private ChildProcess? worker;

    public WorkerChannel(string folder)
    {
        this.folder = folder;
        protocol = (MessageDescriptor)
            Assembly
                .LoadFrom(Path.Combine(folder, "Microsoft.Azure.Functions.Worker.Grpc.dll"))
                .GetType("Microsoft.Azure.Functions.Worker.Grpc.Messages.StreamingMessage", throwOnError: true)!
                .GetProperty("Descriptor")!
                .GetValue(null)!;
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                (kestrel.Limits.MinRequestBodyDataRate, kestrel.Limits.MaxRequestBodySize) = (null, null);
                kestrel.Listen(IPAddress.Loopback, 0, endpoint => endpoint.Protocols = HttpProtocols.Http2);
            });
        server = builder.Build();
        server.Run(async context =>
            await await Task.WhenAny(SendAllAsync(context.Response), ReceiveAllAsync(context.Request.Body))
        );
    }

    /// <summary>What the worker logged through the host.</summary>
    public ConcurrentQueue<string> Logs { get; } = new();

    /// <summary>Where the worker takes the HTTP requests that the host forwards, on loopback.</summary>
    public Uri HttpUri { get; private set; } = null!;

    public async Task StartAsync(Dictionary<string, string?> settings)
    {
        await server.StartAsync();
        var connected = Expect("startStream");
        worker = new ChildProcess(
            "dotnet",
            [
                "Foothold.Functions.dll",
                "--functions-uri",
                server.Urls.Single(),
                "--functions-worker-id",
                "worker",
                "--functions-request-id",
                "start",
                "--functions-grpc-max-message-length",
                $"{int.MaxValue}",
            ],
            new Dictionary<string, string?>(settings)
            {
                ["FUNCTIONS_WORKER_DIRECTORY"] = folder,
                ["FUNCTIONS_APPLICATION_DIRECTORY"] = folder,
            },
            folder
        );
        Assert.True(await Task.WhenAny(connected, worker.ExitAsync()) == connected, worker.Output);
        var initialised = await AskAsync(
            "workerInitResponse",
            new
            {
                workerInitRequest = new
                {
                    hostVersion = "4.0",
                    workerDirectory = folder,
                    functionAppDirectory = folder,
                },
            }
        );
        HttpUri = new Uri(initialised["capabilities"]!.Text("HttpUri"));
        var found = await AskAsync(
            "functionMetadataResponse",
            new { functionsMetadataRequest = new { functionAppDirectory = folder } }
        );
        foreach (var metadata in found["functionMetadataResults"]!.AsArray())
        {
            var functionId = functionIds[metadata!.Text("name")] = metadata!.Text("functionId");
            await AskAsync("functionLoadResponse", new { functionLoadRequest = new { functionId, metadata } });
        }
    }

    /// <summary>
    /// Calls a function with its bindings' values, and returns its value. Both are TypedData of the protocol.
    /// </summary>
    public async Task<JsonNode?> InvokeAsync(
        string function,
        (string Name, object Data)[] bindings,
        object? triggerMetadata = null,
        string? invocationId = null
    )
    {
        invocationId ??= Guid.NewGuid().ToString();
        var inputData = bindings.Select(binding => new { name = binding.Name, data = binding.Data });
        var request = new
        {
            invocationId,
            functionId = functionIds[function],
            inputData,
            triggerMetadata,
            traceContext = new { },
            retryContext = new { },
        };
        return (await AskAsync(invocationId, new { invocationRequest = request }))["returnValue"];
    }

    public async ValueTask DisposeAsync()
    {
        worker?.Dispose();
        outbox.Writer.Complete();
        await server.DisposeAsync();
    }

    private Task<JsonNode> Expect(string key) =>
        (replies[key] = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task.WaitAsync(ChildProcess.Patience);

    private async Task<JsonNode> AskAsync(string key, object message)
    {
        var expected = Expect(key);
        await outbox.Writer.WriteAsync(JsonParser.Default.Parse(JsonSerializer.Serialize(message), protocol));
        var reply = await expected;
        return reply["result"]?.Text("status") == "Success"
            ? reply
            : throw new InvalidOperationException($"The worker failed: {reply["result"]}");
    }

    private async Task SendAllAsync(HttpResponse response)
    {
        response.ContentType = "application/grpc";
        await response.Body.FlushAsync();
        await foreach (var message in outbox.Reader.ReadAllAsync())
        {
            byte[] frame = [.. new byte[FrameHeader], .. message.ToByteArray()];
            BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), frame.Length - FrameHeader);
            await response.Body.WriteAsync(frame);
        }
    }

    private async Task ReceiveAllAsync(Stream stream)
    {
        var header = new byte[FrameHeader];
        while (await stream.ReadAtLeastAsync(header, FrameHeader, throwOnEndOfStream: false) == FrameHeader)
        {
            var body = new byte[BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(1))];
            await stream.ReadExactlyAsync(body);
            foreach (
                var (kind, content) in JsonNode
                    .Parse(JsonFormatter.Default.Format(protocol.Parser.ParseFrom(body)))!
                    .AsObject()
            )
            {
                if (kind == "rpcLog")
                {
                    Logs.Enqueue($"{content!.Text("message")} {content!["exception"]}");
                }
                else if (
                    replies.TryRemove(
                        kind == "invocationResponse" ? content!.Text("invocationId") : kind,
                        out var reply
                    )
                )
                {
                    reply.SetResult(content!);
                }
            }
        }
    }
}
