using System.Collections.Concurrent;
using Foothold.Cli.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Foothold.Service.Tests;

public sealed class SpanExportTests(Emulator emulator)
{
    [Fact]
    public async Task Serve_SendsItsSpans_ToTheCollectorThatTheVariablesName()
    {
        var received = new ConcurrentQueue<string>();
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        await using var collector = builder.Build();
        collector.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body);
            received.Enqueue($"{context.Request.Path} {await body.ReadToEndAsync()}");
        });
        await collector.StartAsync();

        using var serve = await ServeProcess.StartAsync(
            emulator.NewAccount(),
            variables: new()
            {
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Urls.Single(),
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
                ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
                ["OTEL_SERVICE_NAME"] = "our-planner",
            }
        );
        await serve.Http.StoreMeadowAsync();
        await serve.Http.StartAsync(Meadow.Quick("traced"));

        await Eventually.Async(() => received.Any(export => export.Contains("traced")));
        Assert.Matches("(?s)^/v1/traces .*our-planner.*foothold.run.id", received.First());
    }

    [Theory]
    [InlineData(null, null, false)]
    [InlineData(null, "http://127.0.0.1:4317", true)]
    [InlineData("none", "http://127.0.0.1:4317", false)]
    [InlineData("console, OTLP", null, true)]
    public void Export_IsOffUnlessAsked(string? exporter, string? endpoint, bool isAsked)
    {
        var variables = new Dictionary<string, string?>
        {
            ["OTEL_TRACES_EXPORTER"] = exporter,
            ["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = endpoint,
        };
        Assert.Equal(isAsked, SpanExport.IsAsked(variables.GetValueOrDefault));
    }
}
