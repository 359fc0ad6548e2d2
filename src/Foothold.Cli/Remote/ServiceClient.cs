using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Foothold.Cli.Hosting;
using Foothold.Formats.Inputs;
using Foothold.Service.Api;
using Foothold.Service.Runs;
using Foothold.Service.Storage;

namespace Foothold.Cli.Remote;

/// <summary>
/// Calls a Foothold service. Every call is safe to repeat, and is repeated while the service is away or busy.
/// </summary>
internal sealed class ServiceClient : IDisposable
{
    private readonly HttpClient http;
    private readonly TextWriter notes;
    private bool hasAnswered;

    public ServiceClient(Uri service, string? key, TextWriter notes)
    {
        this.notes = notes;

        // A redirect would take the key along to wherever it points. Azure ends every request after 230 seconds.
        http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !service.IsLoopback })
        {
            BaseAddress = new Uri(service.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/"),
            Timeout = TimeSpan.FromSeconds(240),
        };
        if (!string.IsNullOrWhiteSpace(key))
        {
            http.DefaultRequestHeaders.TryAddWithoutValidation(Gate.Header, key.Trim());
        }
    }

    public Task StoreScenarioAsync(string name, byte[] zip) =>
        SendAsync(HttpMethod.Put, $"api/scenarios/{name}", zip, "application/zip");

    public Task<RunView> StartAsync(string id, RunRequest request)
    {
        var body = RunBody.Write(request);
        body["id"] = id;
        return ViewAsync(HttpMethod.Post, "api/runs", Documents.Encode(body));
    }

    public Task<RunView> StatusAsync(string id) => ViewAsync(HttpMethod.Get, $"api/runs/{id}");

    public Task<RunView> CancelAsync(string id) => ViewAsync(HttpMethod.Post, $"api/runs/{id}/cancel");

    public Task<byte[]> FileAsync(string id, string name) => SendAsync(HttpMethod.Get, $"api/runs/{id}/files/{name}");

    public void Dispose() => http.Dispose();

    private static Exception Refusal(HttpStatusCode status, byte[] body)
    {
        JsonObject? problem;
        try
        {
            problem = JsonNode.Parse(body) as JsonObject;
        }
        catch (JsonException)
        {
            problem = null;
        }

        var detail = Phrases.Printable(problem?["detail"]?.ToString() ?? "Check the address.");
        return status switch
        {
            HttpStatusCode.Unauthorized => new InputException(
                "--key",
                null,
                "The service refused the key.",
                "Give the right one, or set FOOTHOLD_KEY."
            ),
            HttpStatusCode.BadRequest
                when problem?["problems"]?.Deserialize<InputProblem[]>(Documents.Json) is [_, ..] problems =>
                new InputException(problems),
            HttpStatusCode.Conflict or HttpStatusCode.RequestEntityTooLarge => new InputException(
                "request",
                null,
                "The service refused it.",
                detail
            ),
            _ => new HttpRequestException($"The service answered {(int)status}. {detail}", null, status),
        };
    }

    private async Task<RunView> ViewAsync(HttpMethod method, string path, byte[]? body = null) =>
        JsonSerializer.Deserialize<RunView>(await SendAsync(method, path, body), Documents.Json)
        ?? throw new JsonException();

    private async Task<byte[]> SendAsync(
        HttpMethod method,
        string path,
        byte[]? body = null,
        string type = "application/json"
    )
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var request = new HttpRequestMessage(method, path);
                request.Content = body is null
                    ? null
                    : new ByteArrayContent(body) { Headers = { ContentType = new(type) } };

                // Lets a refusal arrive before a large body is sent.
                request.Headers.ExpectContinue = body?.Length > 1 << 20;
                using var response = await http.SendAsync(request);
                hasAnswered = true;
                var content = await response.Content.ReadAsByteArrayAsync();
                return response.IsSuccessStatusCode ? content : throw Refusal(response.StatusCode, content);
            }
            catch (Exception away) when (hasAnswered && attempt < 25 && IsTransient(away))
            {
                // About five minutes in all, which covers a deployment. An address that never answered is more likely a
                // slip.
                var wait = Math.Min(attempt, 20);
                await notes.WriteLineAsync($"{away.Message} Trying again in {wait} s.");
                await Task.Delay(TimeSpan.FromSeconds(wait));
            }
        }
    }

    private static bool IsTransient(Exception error) =>
        error is HttpRequestException failed
            ? failed.StatusCode is null or HttpStatusCode.TooManyRequests or >= HttpStatusCode.BadGateway
            : error is TaskCanceledException;
}
