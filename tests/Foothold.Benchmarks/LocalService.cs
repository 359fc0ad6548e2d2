using System.Diagnostics;

namespace Foothold.Benchmarks;

/// <summary>Azurite on loopback, and `serve` processes of one thread each that share it.</summary>
internal sealed class LocalService : IDisposable
{
    public const string Url = "http://127.0.0.1:17071";

    private static readonly string Key = Convert.ToBase64String("a key for the emulator alone"u8);
    private static readonly (string Name, int Port)[] Services = [("Blob", 17072), ("Queue", 17073), ("Table", 17074)];
    private readonly List<Process> processes = [];

    public LocalService(Bench bench)
    {
        string[] arguments =
        [
            "node_modules/azurite/dist/src/azurite.js",
            "--location",
            Path.Combine(bench.Folder, Path.GetRandomFileName()),
            "--skipApiVersionCheck",
            "--disableTelemetry",
            "--silent",
            .. Services
                .Select(service => (Name: service.Name.ToLowerInvariant(), service.Port))
                .SelectMany(service =>
                    new[] { $"--{service.Name}Host", "127.0.0.1", $"--{service.Name}Port", $"{service.Port}" }
                ),
        ];
        Directory.CreateDirectory(arguments[2]);
        Start("node", arguments, ("AZURITE_ACCOUNTS", $"bench:{Key}"), "Table service is successfully");
        Serve(new Uri(Url).Port);
    }

    public void AddWorker() => Serve(port: 0);

    public void Dispose()
    {
        foreach (var process in Enumerable.Reverse(processes))
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
    }

    private void Serve(int port)
    {
        var endpoints = Services.Select(service => $"{service.Name}Endpoint=http://127.0.0.1:{service.Port}/bench");
        var storage = $"DefaultEndpointsProtocol=http;AccountName=bench;AccountKey={Key};{string.Join(';', endpoints)}";
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "foothold.dll"),
            "serve",
            "--port",
            $"{port}",
            "--threads",
            "1",
        ];
        Start("dotnet", arguments, ("AzureWebJobsStorage", storage), "Listening on");
    }

    private void Start(string program, string[] arguments, (string Name, string Value) setting, string ready)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        start.Environment[setting.Name] = setting.Value;
        var process = Process.Start(start)!;
        processes.Add(process);
        while (process.StandardOutput.ReadLine() is { } line && !line.Contains(ready, StringComparison.Ordinal)) { }

        _ = process.StandardOutput.ReadToEndAsync();
    }
}
