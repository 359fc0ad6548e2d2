using System.Collections.Concurrent;
using Azure.Core;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Microsoft.Azure.WebJobs.Host.Config;
using Microsoft.Extensions.Azure;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

// IWebHookProvider is marked obsolete, but the extension cannot start without one.
#pragma warning disable CS0618

namespace Foothold.Functions.Tests.Harness;

/// <summary>
/// The real Durable extension, set up from the published host.json, driving the real worker on Azurite.
/// The rest of the Functions host is absent: its routing, its keys and its timers' clocks.
/// </summary>
public sealed class FunctionsHost(PublishedApp app) : IAsyncLifetime
{
    private readonly ConcurrentDictionary<string, bool> crashes = new();
    private Azurite? azurite;
    private IHost? host;

    internal WorkerChannel Worker { get; } = new(app.Folder);

    internal string Storage => azurite!.ConnectionString;

    internal string ClientBinding { get; set; } = "";

    internal IDurableClient Client { get; set; } = null!;

    /// <summary>Hands each request straight to the worker; nothing listens at its address.</summary>
    internal HttpClient Http =>
        new(new ToWorker(this)) { BaseAddress = new Uri("https://foothold.invalid"), Timeout = ChildProcess.Patience };

    public async ValueTask InitializeAsync()
    {
        azurite = await Azurite.StartAsync();
        await Worker.StartAsync(new() { ["AzureWebJobsStorage"] = Storage });

        // In a container that has a CONTAINER_NAME, the extension would take itself to be on Azure and print every
        // event.
        var settings = new Dictionary<string, string?>
        {
            ["AzureWebJobsStorage"] = Storage,
            ["FUNCTIONS_WORKER_RUNTIME"] = "dotnet-isolated",
            ["CONTAINER_NAME"] = "",
        };
        var durable = new ConfigurationBuilder()
            .AddJsonFile(Path.Combine(app.Folder, "host.json"))
            .Build()
            .GetSection("extensions:durableTask");
        host = new HostBuilder()
            .ConfigureWebJobs(jobs =>
                jobs.AddDurableTask(options =>
                    durable.Bind(options, binder => binder.ErrorOnUnknownConfiguration = true)
                )
            )
            // Last, so that no variable of the developer's can name another account.
            .ConfigureAppConfiguration(configuration => configuration.AddInMemoryCollection(settings))
            .ConfigureServices(services =>
                services
                    .AddSingleton(this)
                    .AddSingleton<AzureComponentFactory, NoCredentials>()
                    .AddSingleton<IWebHookProvider, NoWebHooks>()
            )
            .Build();
        await host.StartAsync();
        await host.Services.GetRequiredService<IJobHost>().CallAsync(nameof(Forwarders.Bind));
        await Http.StoreMeadowAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (host?.StopAsync() ?? Task.CompletedTask);
        host?.Dispose();
        await Worker.DisposeAsync();
        azurite?.Dispose();
    }

    internal Task FireAsync(string timer) =>
        Worker.InvokeAsync(
            timer,
            [("timer", new { json = """{"IsPastDue": false}""" }), ("client", new { @string = ClientBinding })]
        );

    /// <summary>The next call of this function fails as it does when the worker is killed.</summary>
    internal void CrashNext(string activity) => crashes[activity] = true;

    internal bool CrashesOn(string activity) => crashes.TryRemove(activity, out _);

    /// <summary>As the host does: the request goes to the worker's web server, and its invocation over gRPC.</summary>
    private sealed class ToWorker(FunctionsHost host) : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            var id = Guid.NewGuid().ToString();
            var isPage = request.RequestUri!.AbsolutePath == "/";
            (string, object) trigger = ("request", new { http = new { } });
            (string, object)[] bindings = isPage
                ? [trigger]
                : [trigger, ("client", new { @string = host.ClientBinding })];
            var invocation = host.Worker.InvokeAsync(isPage ? "Page" : "Api", bindings, invocationId: id);

            request.RequestUri = new Uri(host.Worker.HttpUri, request.RequestUri.PathAndQuery);
            request.Headers.Add("x-ms-invocation-id", id);
            var response = await base.SendAsync(request, cancellationToken);
            await response.Content.LoadIntoBufferAsync(cancellationToken);
            await invocation;
            return response;
        }
    }

    /// <summary>The usual factory builds a real Azure credential, which would go looking for a token.</summary>
    private sealed class NoCredentials : AzureComponentFactory
    {
        public override TokenCredential CreateTokenCredential(IConfiguration configuration) =>
            throw new NotSupportedException();

        public override object CreateClientOptions(
            Type optionsType,
            object serviceVersion,
            IConfiguration configuration
        )
        {
            var constructor = optionsType.GetConstructors().Single();
            var version = constructor.GetParameters().Single();
            return constructor.Invoke([Enum.ToObject(version.ParameterType, version.DefaultValue!)]);
        }

        public override object CreateClient(
            Type clientType,
            IConfiguration configuration,
            TokenCredential credential,
            object clientOptions
        ) => Activator.CreateInstance(clientType, ((IConfigurationSection)configuration).Value, clientOptions)!;
    }

    /// <summary>
    /// The extension wants an address for its management URLs. The app never hands them out or calls them.
    /// </summary>
    private sealed class NoWebHooks : IWebHookProvider
    {
        public Uri GetUrl(IExtensionConfigProvider extension) =>
            new("https://foothold.invalid/runtime/webhooks/durabletask");
    }
}
