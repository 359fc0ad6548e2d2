using System.Net;
using Foothold.Service.Scenarios;

namespace Foothold.Service.Api;

internal sealed class ScenarioHandlers(ScenarioLibrary library)
{
    public async Task<ApiResponse> ReviewAsync(ApiRequest request)
    {
        ReviewParts Part(string name, ReviewParts part) => request.Asks(name) ? part : ReviewParts.None;
        var parts = Part("map", ReviewParts.Map) | Part("trials", ReviewParts.Trials) | Part("fit", ReviewParts.Fit);
        var zip = await request.ReadBodyAsync(Limits.UploadBytes);
        return ApiResponse.CompactJson(await library.ReviewAsync(zip, parts));
    }

    public async Task<ApiResponse> ListAsync() =>
        ApiResponse.Json(
            new { scenarios = (await library.AllAsync()).Select(scenario => new { scenario.Name, scenario.Modified }) }
        );

    public async Task<ApiResponse> PutAsync(string name, ApiRequest request)
    {
        var zip = await request.ReadBodyAsync(Limits.UploadBytes);
        var isNew = (await library.FilesAsync(name)).Count == 0;
        var size = await library.StoreAsync(name, zip);
        var stored = new
        {
            name,
            size.Patches,
            size.Samples,
            size.Horizon,
            files = await library.FilesAsync(name),
        };
        return ApiResponse
            .Json(stored, isNew ? HttpStatusCode.Created : HttpStatusCode.OK)
            .With("Location", $"/api/scenarios/{name}");
    }

    public async Task<ApiResponse> GetAsync(string name) =>
        await library.FilesAsync(name) is { Count: > 0 } files
            ? ApiResponse.Json(
                new
                {
                    name,
                    modified = files.Max(file => file.Modified),
                    files,
                }
            )
            : throw RefusalException.Missing("scenario", name);

    public async Task<ApiResponse> ZipAsync(string name) =>
        (await library.FilesAsync(name)).Count > 0
            ? ApiResponse.File("scenario.zip", await library.ZipAsync(name))
            : throw RefusalException.Missing("scenario", name);

    public async Task<ApiResponse> DeleteAsync(string name) =>
        await library.DeleteAsync(name) ? ApiResponse.NoContent() : throw RefusalException.Missing("scenario", name);
}
