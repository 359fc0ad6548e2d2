using Foothold.Service.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Foothold.Cli.Hosting;

/// <summary>
/// Sends the spans of `foothold serve` over OTLP, if OpenTelemetry's standard variables ask for that.
/// </summary>
internal static class SpanExport
{
    /// <returns>Null if they do not. Disposing it sends what is left.</returns>
    public static TracerProvider? Start()
    {
        if (!IsAsked(Environment.GetEnvironmentVariable))
        {
            return null;
        }

        // The variables come last, so that OTEL_SERVICE_NAME wins. The exporter reads the others itself.
        return Sdk.CreateTracerProviderBuilder()
            .ConfigureResource(resource => resource.AddService("foothold").AddEnvironmentVariableDetector())
            .AddSource(Tracing.SourceName)
            .AddOtlpExporter()
            .Build();
    }

    public static bool IsAsked(Func<string, string?> variable)
    {
        if (variable("OTEL_TRACES_EXPORTER") is { Length: > 0 } exporters)
        {
            return exporters
                .Split(',', StringSplitOptions.TrimEntries)
                .Contains("otlp", StringComparer.OrdinalIgnoreCase);
        }

        string[] endpoints = ["OTEL_EXPORTER_OTLP_ENDPOINT", "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"];
        return endpoints.Any(name => !string.IsNullOrEmpty(variable(name)));
    }
}
