using Azure.Core;
using Azure.Monitor.OpenTelemetry.Exporter;

namespace Foothold.Functions;

/// <summary>What is sent to Application Insights: every log entry, and a few traces a second.</summary>
internal static class InsightsExport
{
    public static void Configure(AzureMonitorExporterOptions exporter, string connection, TokenCredential? credential)
    {
        exporter.ConnectionString = connection;
        exporter.Credential = credential;

        // By default a log entry is dropped with its trace, errors too, and operators alert on those.
        exporter.EnableTraceBasedLogsSampler = false;
    }
}
