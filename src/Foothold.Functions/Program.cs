using Azure.Monitor.OpenTelemetry.Exporter;
using Foothold.Service;
using Foothold.Service.Diagnostics;
using Foothold.Service.Storage;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;

var account = StorageAccount.Read(Environment.GetEnvironmentVariable, StorageAccount.ManagedIdentity);
var settings = ServiceSettings.Read(Environment.GetEnvironmentVariable);

await new HostBuilder()
    .ConfigureFunctionsWorkerDefaults()
    .ConfigureServices(services =>
    {
        services.AddSingleton(provider => new PlanningService(
            account,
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
                .UseAzureMonitorExporter(exporter =>
                    (exporter.ConnectionString, exporter.Credential) = (insights, account.Credential)
                );
        }
    })
    .Build()
    .RunAsync();
