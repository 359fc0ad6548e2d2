namespace Foothold.Tests;

/// <summary>
/// `foothold serve` or `open` as a process of its own, on a free loopback port. The test project must reference
/// Foothold.Cli.
/// </summary>
internal sealed class ServeProcess : IDisposable
{
    private ServeProcess(ChildProcess process, Uri url, string? key)
    {
        (Process, Url, Http) = (process, url, Client(url, key));
    }

    /// <summary>Under `serve`, its lines are JSON logs, with one for every step.</summary>
    public ChildProcess Process { get; }

    public Uri Url { get; }

    /// <summary>Has the address and the key.</summary>
    public HttpClient Http { get; }

    /// <summary>The command line, as the project reference copied it beside the tests.</summary>
    public static string Program => Path.Combine(AppContext.BaseDirectory, "foothold.dll");

    /// <param name="storage">A connection string from <see cref="Azurite"/>.</param>
    public static async Task<ServeProcess> StartAsync(
        string storage,
        string? key = null,
        int threads = 2,
        Dictionary<string, string?>? variables = null
    )
    {
        var process = new ChildProcess(
            "dotnet",
            [Program, "serve", "--port", "0", "--threads", $"{threads}", "--json-logs", "--verbose"],
            new Dictionary<string, string?>(variables ?? [])
            {
                ["AzureWebJobsStorage"] = storage,
                ["FOOTHOLD_KEY"] = key,
                ["FOOTHOLD_RECOVERY_SECONDS"] = "10",
            }
        );
        return await ListeningAsync(process, key);
    }

    public static Task<ServeProcess> OpenAsync(string folder) =>
        ListeningAsync(new ChildProcess("dotnet", [Program, "open", folder, "--no-browser"]), key: null);

    public static HttpClient Client(Uri url, string? key)
    {
        var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = url,
            Timeout = ChildProcess.Patience,
        };
        if (key is not null)
        {
            http.DefaultRequestHeaders.Add("x-functions-key", key);
        }

        return http;
    }

    public void Dispose()
    {
        Http.Dispose();
        Process.Dispose();
    }

    private static async Task<ServeProcess> ListeningAsync(ChildProcess process, string? key)
    {
        try
        {
            return new ServeProcess(process, new Uri((await process.LineAsync("Listening on ")).Split(' ')[^1]), key);
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }
}
