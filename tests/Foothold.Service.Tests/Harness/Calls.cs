namespace Foothold.Service.Tests.Harness;

/// <summary>The API as a user calls it.</summary>
internal static class Calls
{
    public static Task<HttpResponseMessage> SendAsync(
        this HttpClient http,
        string method,
        string path,
        object? body = null
    ) =>
        http.SendAsync(
            new HttpRequestMessage(new HttpMethod(method), path)
            {
                Content = body switch
                {
                    null => null,
                    byte[] bytes => new ByteArrayContent(bytes),
                    _ => new StringContent(body.ToString()!),
                },
            }
        );

    /// <summary>Asserts the status, and that an error is a problem document. Returns the body.</summary>
    public static async Task<JsonNode> ExpectAsync(
        this HttpClient http,
        int status,
        string method,
        string path,
        object? body = null
    )
    {
        using var response = await http.SendAsync(method, path, body);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(
            (int)response.StatusCode == status,
            $"{method} {path} gave {(int)response.StatusCode}, not {status}: {text}"
        );
        var json = JsonNode.Parse(text.Length == 0 ? "{}" : text)!;
        if (status >= 400)
        {
            Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
            Assert.Equal(status, (int)json["status"]!);
        }

        return json;
    }

    public static async Task RefusesAsync(
        this HttpClient http,
        int status,
        string method,
        string path,
        object? body,
        string saying
    ) => Assert.Contains(saying, (await http.ExpectAsync(status, method, path, body)).Text("detail"));

    public static Task<JsonNode> ReadAsync(this HttpClient http, string path) => http.ExpectAsync(200, "GET", path);

    public static Task StoreMeadowAsync(this HttpClient http) =>
        http.ExpectAsync(201, "PUT", "/api/scenarios/meadow", Meadow.Zip());

    public static async Task<string> StartAsync(this HttpClient http, JsonObject request) =>
        (await http.ExpectAsync(202, "POST", "/api/runs", request)).Text("id");

    public static async Task<JsonNode> EndAsync(this HttpClient http, string id, string status = "completed")
    {
        var run = await Eventually.Async(
            () => http.ReadAsync($"/api/runs/{id}"),
            run => run.Text("status") is not ("queued" or "running")
        );
        Assert.True(run.Text("status") == status, $"The run should have ended {status}: {run}");
        return run;
    }

    public static async Task<JsonNode> ResultAsync(this HttpClient http, string id, string status = "completed")
    {
        await http.EndAsync(id, status);
        return await http.ReadAsync($"/api/runs/{id}/files/result.json");
    }

    public static async Task<List<string>> RunIdsAsync(this HttpClient http) =>
        [.. (await http.ReadAsync("/api/runs"))["runs"]!.AsArray().Select(run => run!.Text("id"))];

    public static string Text(this JsonNode node, string key) => (string?)node[key] ?? "";

    public static JsonObject With(this JsonObject request, string key, JsonNode? value)
    {
        request[key] = value;
        return request;
    }

    /// <summary>What two runs of one request must agree on.</summary>
    public static string Answer(this JsonNode result) =>
        string.Join(
            ' ',
            "plan cost value bound iterations stopReason validation"
                .Split(' ')
                .Select(key => $"{key}={result[key]?.ToJsonString()}")
        );
}
