using Foothold.Service;
using Foothold.Service.Api;
using Foothold.Service.Orchestration;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Http;
using Microsoft.DurableTask.Client;

namespace Foothold.Functions;

/// <summary>host.json empties the route prefix, so that the page can stand at the root.</summary>
internal sealed class HttpTriggers(PlanningService service)
{
    /// <summary>The host checks the function key before this runs.</summary>
    [Function("Api")]
    public async Task<HttpResponseData> ApiAsync(
        [HttpTrigger(AuthorizationLevel.Function, Route = "api/{*path}")] HttpRequestData request,
        [DurableClient] DurableTaskClient client
    )
    {
        var asked = new ApiRequest(
            request.Method,
            request.Url.AbsolutePath,
            request.Url.Query,
            request.Body,
            null,
            new ClientOrchestrations(client)
        );
        return await SendAsync(request, await service.Api.HandleAsync(asked));
    }

    /// <summary>The host takes an empty route to mean the function's name; this one matches the root alone.</summary>
    [Function("Page")]
    public static Task<HttpResponseData> PageAsync(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "{root:maxlength(0)?}")] HttpRequestData request
    ) => SendAsync(request, HttpApi.Page());

    private static async Task<HttpResponseData> SendAsync(HttpRequestData request, ApiResponse answer)
    {
        var response = request.CreateResponse(answer.Status);
        foreach (var (name, value) in answer.Headers)
        {
            response.Headers.TryAddWithoutValidation(name, value);
        }

        await response.WriteBytesAsync(answer.Body);
        return response;
    }
}
