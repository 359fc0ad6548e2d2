using System.Net;
using System.Net.Sockets;
using Foothold.Service;
using Foothold.Service.Api;
using Foothold.Service.Diagnostics;
using Foothold.Service.SelfHosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Foothold.Cli.Hosting;

/// <summary>
/// Stands in for the Functions host: a web server, an engine and a timer around the same service.
/// </summary>
internal sealed class ServiceHost : IAsyncDisposable
{
    private readonly Gate gate;
    private readonly Backend backend;
    private readonly WebApplication web;
    private readonly ILogger log;
    private readonly PeriodicTimer timer;
    private Task ticking = Task.CompletedTask;

    public ServiceHost(ServeOptions options, Action<ILoggingBuilder> logging)
    {
        gate = new Gate(options.Address, options.Key);
        backend = options.Backend;

        // The empty builder reads no settings file or variable, so nothing can add an address behind the gate's back.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;

                // The API applies its own limits, and answers with a problem document.
                kestrel.Limits.MaxRequestBodySize = null;
                kestrel.Listen(options.Address, options.Port);
            });
        logging(builder.Logging);
        web = builder.Build();
        web.Run(AnswerAsync);

        var logs = (ILoggerFactory)web.Services.GetService(typeof(ILoggerFactory))!;
        log = logs.CreateLogger("Foothold");
        timer = new PeriodicTimer(TimeSpan.FromSeconds(10), options.Clock);
        Service = new PlanningService(backend.Containers, options.Settings, options.Clock, logs);
        Engine = backend.EngineFor(Service, logs);
    }

    public PlanningService Service { get; }

    public IEngine Engine { get; }

    /// <summary>Known once it is listening.</summary>
    public Uri Url => new(web.Urls.Single());

    /// <summary>Answers requests, but leaves runs queued.</summary>
    public async Task ListenAsync()
    {
        try
        {
            await Service.PrepareAsync();
            await Engine.PrepareAsync();
        }
        catch (Exception error)
        {
            throw new InputException(backend.Name, null, Failure.Describe(error.GetBaseException()), backend.Cure);
        }

        try
        {
            await web.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new InputException(
                "--port",
                null,
                $"The service cannot listen there: {error.GetBaseException().Message}.",
                "Choose another port or host."
            );
        }
    }

    public async Task WorkAsync()
    {
        await Engine.StartWorkingAsync();
        ticking = TickAsync();
    }

    /// <summary>Returns on Ctrl-C or SIGTERM.</summary>
    public Task WaitForShutdownAsync() => web.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await web.StopAsync();
        await ticking;
        await Engine.DisposeAsync();
        await web.DisposeAsync();
    }

    private async Task TickAsync()
    {
        const int TicksAnHour = 360;
        var tick = 0L;
        do
        {
            try
            {
                await Service.TickAsync(Engine);
                if (tick++ % TicksAnHour == 0)
                {
                    await Service.PurgeHistoryAsync(Engine);
                }
            }
            catch (Exception error)
            {
                log.TickFailed(error);
            }
        } while (await timer.WaitForNextTickAsync());
    }

    private async Task<ApiResponse> RouteAsync(HttpRequest request)
    {
        if (request.Path == "/" && HttpMethods.IsGet(request.Method))
        {
            return HttpApi.Page();
        }

        if (!request.Path.StartsWithSegments("/api"))
        {
            return ApiResponse.Problem(HttpStatusCode.NotFound, "The page is at /, and the API under /api.");
        }

        var refusal = gate.Refuse(request.Headers[Gate.Header], request.Host.Value ?? "", request.Headers.Origin);
        return refusal ?? await Service.Api.HandleAsync(HttpExchange.Read(request, Engine));
    }

    private async Task AnswerAsync(HttpContext context) =>
        await HttpExchange.WriteAsync(await RouteAsync(context.Request), context.Response);
}
