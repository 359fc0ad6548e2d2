using System.Diagnostics;
using Azure.Monitor.OpenTelemetry.Exporter;
using Foothold.Service.Diagnostics;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Trace;

namespace Foothold.Functions.Tests;

/// <summary>
/// The package's own sampler and log filter, as its options choose them, in front of an exporter in memory. Its real
/// exporter is never built, because that calls Azure's addresses.
/// </summary>
public sealed class InsightsExportTests
{
    private const int Burst = 200;

    [Fact]
    public void EveryErrorOfABurst_Arrives_WhereTheDefaultsLoseMost()
    {
        var ours = new AzureMonitorExporterOptions();
        InsightsExport.Configure(ours, "InstrumentationKey=none", null);

        Assert.Equal(Burst, ErrorsThatArrive(ours));
        Assert.InRange(ErrorsThatArrive(new AzureMonitorExporterOptions()), 0, Burst - 1);
    }

    private static int ErrorsThatArrive(AzureMonitorExporterOptions options)
    {
        var arrived = new List<LogRecord>();
        var exporter = new InMemoryExporter<LogRecord>(arrived);
        using var source = new ActivitySource(nameof(InsightsExportTests));
        using var traces = Sdk.CreateTracerProviderBuilder()
            .AddSource(source.Name)
            .SetSampler(Internal<Sampler>("RateLimitedSampler", options.TracesPerSecond!.Value))
            .Build();
        var processor = options.EnableTraceBasedLogsSampler
            ? Internal<BatchLogRecordExportProcessor>("LogFilteringProcessor", exporter)
            : new BatchLogRecordExportProcessor(exporter);
        using (var logs = LoggerFactory.Create(logging => logging.AddOpenTelemetry(o => o.AddProcessor(processor))))
        {
            var log = logs.CreateLogger("Foothold");
            for (var run = 0; run < Burst; run++)
            {
                using var span = source.StartActivity("Finish");
                log.RunFailed($"run-{run}", 0, "Storage could not be reached.");
            }

            Assert.True(processor.ForceFlush());
        }

        return arrived.Count;
    }

    private static T Internal<T>(string name, object argument)
    {
        var type = typeof(AzureMonitorExporterOptions).Assembly.GetTypes().Single(type => type.Name == name);
        return (T)Activator.CreateInstance(type, argument)!;
    }
}
