using Foothold.Service;
using Foothold.Service.Api;
using Foothold.Service.Orchestration;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Foothold.Functions;

/// <summary>
/// The host forwards these requests to ASP.NET Core. Its other way, over gRPC, drops the body of a chunked request.
/// host.json empties the route prefix, so that the page can stand at the root.
/// </summary>
internal sealed class HttpTriggers(PlanningService service)
{
    /// <summary>The host checks the function key before this runs.</summary>
    [Function("Api")]
    public async Task ApiAsync(
        [HttpTrigger(AuthorizationLevel.Function, Route = "api/{*path}")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    )
    {
        var answer = await service.Api.HandleAsync(HttpExchange.Read(request, new ClientOrchestrations(client)));
        await HttpExchange.WriteAsync(answer, request.HttpContext.Response);
    }

    /// <summary>The host takes an empty route to mean the function's name; this one matches the root alone.</summary>
    [Function("Page")]
    public static Task PageAsync(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "{root:maxlength(0)?}")] HttpRequest request
    ) => HttpExchange.WriteAsync(HttpApi.Page(), request.HttpContext.Response);
}
