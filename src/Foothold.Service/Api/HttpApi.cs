using System.Net;
using Foothold.Formats.Inputs;
using Foothold.Service.Diagnostics;
using Foothold.Service.Page;
using Foothold.Service.Storage;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Api;

/// <summary>One operation. The handler gets the path's parameters in order, unescaped and not yet checked.</summary>
internal sealed record Route(string Method, string Template, Func<ApiRequest, string[], Task<ApiResponse>> Handle)
{
    public string[]? Match(string[] segments)
    {
        var parts = Template.Split('/');
        return
            parts.Length == segments.Length
            && parts.Zip(segments).All(pair => pair.First.StartsWith('{') || pair.First == pair.Second)
            ? [.. segments.Where((_, at) => parts[at].StartsWith('{')).Select(Uri.UnescapeDataString)]
            : null;
    }
}

/// <summary>The routes under /api, the same on every host. Every error becomes a problem document.</summary>
/// <param name="schedules">Null on a host that has none.</param>
internal sealed class HttpApi(
    Containers containers,
    ScenarioHandlers scenarios,
    RunHandlers runs,
    PlanHandlers plans,
    ScheduleHandlers? schedules,
    ILogger log
)
{
    public IReadOnlyList<Route> Routes { get; } =
    [
        new("GET", "/api/scenarios", (_, _) => scenarios.ListAsync()),
        new("PUT", "/api/scenarios/{name}", (request, path) =>
            scenarios.PutAsync(Names.Check("name", path[0]), request)
        ),
        new("GET", "/api/scenarios/{name}", (_, path) => scenarios.GetAsync(Names.Check("name", path[0]))),
        new("DELETE", "/api/scenarios/{name}", (_, path) => scenarios.DeleteAsync(Names.Check("name", path[0]))),
        new("GET", "/api/scenarios/{name}/zip", (_, path) => scenarios.ZipAsync(Names.Check("name", path[0]))),
        new("POST", "/api/review", (request, _) => scenarios.ReviewAsync(request)),
        new("POST", "/api/runs", (request, _) => runs.StartAsync(request)),
        new("GET", "/api/runs", (request, _) => runs.ListAsync(request)),
        new("GET", "/api/runs/{id}", (_, path) => runs.GetAsync(Names.CheckRunId(path[0]))),
        new("DELETE", "/api/runs/{id}", (_, path) => runs.DeleteAsync(Names.CheckRunId(path[0]))),
        new("POST", "/api/runs/{id}/cancel", (_, path) => runs.CancelAsync(Names.CheckRunId(path[0]))),
        new("GET", "/api/runs/{id}/files/{name}", (_, path) =>
            runs.FileAsync(Names.CheckRunId(path[0]), Names.Check("name", path[1]))
        ),
        new("GET", "/api/runs/{id}/scenario", (_, path) => plans.ScenarioAsync(Names.CheckRunId(path[0]))),
        new("GET", "/api/runs/{id}/plan", (request, path) => plans.PlanAsync(Names.CheckRunId(path[0]), request)),
        new("GET", "/api/runs/{id}/parcel", (request, path) => plans.ParcelAsync(Names.CheckRunId(path[0]), request)),
        new("GET", "/api/runs/{id}/comparison", (request, path) =>
            plans.CompareAsync(Names.CheckRunId(path[0]), request)
        ),
        .. schedules is null ? [] : RoutesOf(schedules),
        new("GET", "/api/health", (_, _) => HealthAsync(containers, hasSchedules: schedules is not null)),
        new("GET", "/api/openapi.json", (_, _) =>
            Task.FromResult(
                new ApiResponse(
                    HttpStatusCode.OK,
                    "application/json",
                    Embedded.Bytes(typeof(HttpApi).Assembly, "openapi.json")
                )
            )
        ),
    ];

    /// <summary>The page at /. It holds no data, so it needs no key.</summary>
    public static ApiResponse Page() => ApiResponse.PageWithTiles(ServicePage.Html);

    public async Task<ApiResponse> HandleAsync(ApiRequest request)
    {
        var segments = request.Path.TrimEnd('/').Split('/');
        var matches = Routes.Where(route => route.Match(segments) is not null).ToList();
        if (
            matches.Find(match => match.Method.Equals(request.Method, StringComparison.OrdinalIgnoreCase))
            is not { } route
        )
        {
            var allowed = string.Join(", ", matches.Select(match => match.Method));
            return matches.Count == 0
                ? ApiResponse.Problem(HttpStatusCode.NotFound, "There is no such route. /api/openapi.json lists them.")
                : ApiResponse
                    .Problem(HttpStatusCode.MethodNotAllowed, $"This route takes {allowed}.")
                    .With("Allow", allowed);
        }

        try
        {
            await containers.EnsureAsync();
            return await route.Handle(request, route.Match(segments)!);
        }
        catch (InputException bad)
        {
            return ApiResponse.Problem(HttpStatusCode.BadRequest, bad.Message, bad.Problems);
        }
        catch (RefusalException refused)
        {
            return ApiResponse.Problem(refused.Status, refused.Message);
        }
        catch (Exception error)
        {
            // The template is logged, not the URL, whose query may hold a key.
            log.RequestFailed(error, $"{route.Method} {route.Template}");
            return ApiResponse.Problem(
                Failure.IsPassing(error) ? HttpStatusCode.ServiceUnavailable : HttpStatusCode.InternalServerError,
                Failure.Describe(error)
            );
        }
    }

    private static Route[] RoutesOf(ScheduleHandlers schedules) =>
        [
            new("GET", "/api/schedules", (_, _) => schedules.ListAsync()),
            new("PUT", "/api/schedules/{name}", (request, path) =>
                schedules.PutAsync(Names.Check("name", path[0]), request)
            ),
            new("GET", "/api/schedules/{name}", (_, path) => schedules.GetAsync(Names.Check("name", path[0]))),
            new("DELETE", "/api/schedules/{name}", (_, path) => schedules.DeleteAsync(Names.Check("name", path[0]))),
        ];

    private static async Task<ApiResponse> HealthAsync(Containers containers, bool hasSchedules)
    {
        await containers.Runs.CheckAsync();
        return ApiResponse.Json(
            new
            {
                status = "ok",
                version = typeof(HttpApi).Assembly.GetName().Version?.ToString(3),
                schedules = hasSchedules,
            }
        );
    }
}
