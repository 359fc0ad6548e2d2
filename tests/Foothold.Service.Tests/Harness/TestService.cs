using System.Collections.Concurrent;
using Azure.Core;
using Azure.Storage.Blobs;
using Foothold.Cli.Hosting;
using Foothold.Service.Runs;
using Foothold.Service.Storage;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Tests.Harness;

/// <summary>
/// What `foothold serve` runs, inside the test's process, where its clock and its storage calls can be reached.
/// </summary>
internal sealed class TestService : IAsyncDisposable
{
    private readonly string storage;

    private TestService(string storage, StorageTap? tap, TimeProvider? clock, ServiceSettings? settings, string? key)
    {
        this.storage = storage;
        var account = StorageAccount.Read(
            name => name == StorageAccount.Setting ? storage : null,
            _ => throw new NotSupportedException()
        );
        account.Configure = tap is null ? null : options => options.AddPolicy(tap, HttpPipelinePosition.PerRetry);
        Account = new BlobServiceClient(storage);
        Blobs = new Containers(Account);
        Host = new ServiceHost(
            new ServeOptions
            {
                Backend = Backend.Of(account, threads: 2, TimeSpan.FromSeconds(10)),
                Key = key,

                Clock = clock ?? TimeProvider.System,
                Settings = settings ?? new(),
            },
            logging =>
                logging
                    .AddProvider(new Recorder(Logs))
                    .SetMinimumLevel(LogLevel.Error)
                    .AddFilter("Foothold", LogLevel.Debug)
        );
    }

    public ServiceHost Host { get; }

    public HttpClient Http { get; private set; } = null!;

    /// <summary>Storage as the test sees it, past any tap.</summary>
    public Containers Blobs { get; }

    public BlobServiceClient Account { get; }

    public ConcurrentQueue<(string? Event, string Text)> Logs { get; } = new();

    /// <summary>Runs stay queued, and nothing ticks, until <see cref="ServiceHost.WorkAsync"/>.</summary>
    public static async Task<TestService> ListenAsync(
        string storage,
        StorageTap? tap = null,
        TimeProvider? clock = null,
        ServiceSettings? settings = null,
        string? key = null
    )
    {
        var service = new TestService(storage, tap, clock, settings, key);
        await service.Host.ListenAsync();
        service.Http = ServeProcess.Client(service.Host.Url, key);
        return service;
    }

    /// <summary>A working service that holds the meadow.</summary>
    public static async Task<TestService> StartAsync(string storage, StorageTap? tap = null, TimeProvider? clock = null)
    {
        var service = await ListenAsync(storage, tap, clock);
        await Task.WhenAll(service.Host.WorkAsync(), service.Http.StoreMeadowAsync());
        return service;
    }

    /// <summary>A second host on the same storage, listening.</summary>
    public Task<TestService> AnotherAsync(TimeProvider? clock = null) => ListenAsync(storage, clock: clock);

    public Task TickAsync() => Host.Service.TickAsync(Host.Engine);

    public async Task<RunRecord> RecordAsync(string id) => (await new RunLedger(Blobs).ReadAsync(id))!;

    public List<string> Logged(string name) => [.. Logs.Where(log => log.Event == name).Select(log => log.Text)];

    /// <summary>Waits until the last run has been cleared up.</summary>
    public Task IdleAsync() => Eventually.Async(() => Blobs.Index.ListAsync("active/"), active => active.Count == 0);

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await Host.DisposeAsync();
        TestContext.Current.TestOutputHelper?.WriteLine(
            string.Join('\n', Logs.TakeLast(60).Select(log => log.Text[..Math.Min(log.Text.Length, 1500)]))
        );
    }

    private sealed class Recorder(ConcurrentQueue<(string?, string)> logs) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => logs.Enqueue((eventId.Name, $"{formatter(state, exception)} {exception}"));

        public void Dispose() { }
    }
}
