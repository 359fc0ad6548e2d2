using Azure.Monitor.OpenTelemetry.Exporter;
using Foothold.Functions;
using Foothold.Service;
using Foothold.Service.Diagnostics;
using Foothold.Service.Storage;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;

var account = StorageAccount.Read(Environment.GetEnvironmentVariable, StorageAccount.ManagedIdentity);
var settings = ServiceSettings.Read(Environment.GetEnvironmentVariable);

await new HostBuilder()
    .ConfigureFunctionsWebApplication()
    .ConfigureServices(services =>
    {
        // The API applies its own limits, and answers with a problem document. The default here is 30 MB.
        services.Configure<KestrelServerOptions>(kestrel => kestrel.Limits.MaxRequestBodySize = null);
        services.AddSingleton(provider => new PlanningService(
            new Containers(account.Blobs()),
            settings,
            TimeProvider.System,
            provider.GetRequiredService<ILoggerFactory>()
        ));
        if (Environment.GetEnvironmentVariable(Tracing.InsightsSetting) is { Length: > 0 } insights)
        {
            services
                .AddOpenTelemetry()
                .UseFunctionsWorkerDefaults()
                .WithTracing(tracing => tracing.AddSource(Tracing.SourceName))
                .UseAzureMonitorExporter(exporter => InsightsExport.Configure(exporter, insights, account.Credential));
        }
    })
    .Build()
    .RunAsync();
