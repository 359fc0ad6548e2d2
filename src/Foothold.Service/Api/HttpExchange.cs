using Foothold.Service.Runs;
using Microsoft.AspNetCore.Http;

namespace Foothold.Service.Api;

/// <summary>Carries requests and responses to and from ASP.NET Core, which both hosts serve HTTP with.</summary>
internal static class HttpExchange
{
    public static ApiRequest Read(HttpRequest request, IOrchestrations orchestrations) =>
        new(
            request.Method,
            request.Path.ToUriComponent(),
            request.QueryString.Value ?? "",
            request.Body,
            request.ContentLength,
            orchestrations
        );

    public static async Task WriteAsync(ApiResponse answer, HttpResponse response)
    {
        response.StatusCode = (int)answer.Status;
        foreach (var (name, value) in answer.Headers)
        {
            response.Headers[name] = value;
        }

        if (answer.Body.Length > 0)
        {
            response.ContentLength = answer.Body.Length;
            await response.Body.WriteAsync(answer.Body);
        }
    }
}
