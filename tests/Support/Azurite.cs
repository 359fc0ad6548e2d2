namespace Foothold.Tests;

/// <summary>The storage emulator, in memory, on free loopback ports. `npm ci` at the root installs it.</summary>
internal sealed class Azurite : IDisposable
{
    /// <summary>Made up for the tests. It opens nothing but this process.</summary>
    public static readonly string Key = Convert.ToBase64String("a key for the emulator alone"u8);

    private const int Accounts = 100;

    private readonly ChildProcess process;
    private readonly Dictionary<string, string> endpoints = [];
    private int used;

    private Azurite(ChildProcess process) => this.process = process;

    /// <summary>The first account. <see cref="NewAccount"/> gives others.</summary>
    public string ConnectionString => ConnectionTo(0);

    public static async Task<Azurite> StartAsync()
    {
        var script = Repository.PathTo("node_modules/azurite/dist/src/azurite.js");
        Assert.True(
            File.Exists(script),
            "Azurite is not installed. Run `npm ci` at the root of the checkout, as scripts/test does."
        );
        string[] services = ["Blob", "Queue", "Table"];
        var azurite = new Azurite(
            new ChildProcess(
                "node",
                [
                    script,
                    "--inMemoryPersistence",
                    "--skipApiVersionCheck",
                    "--disableTelemetry",
                    "--silent",
                    .. services
                        .Select(s => s.ToLowerInvariant())
                        .SelectMany(s => new[] { $"--{s}Host", "127.0.0.1", $"--{s}Port", "0" }),
                ],
                new Dictionary<string, string?>
                {
                    ["AZURITE_ACCOUNTS"] = string.Join(
                        ';',
                        Enumerable.Range(0, Accounts).Select(n => $"account{n}:{Key}")
                    ),
                }
            )
        );
        try
        {
            foreach (var service in services)
            {
                azurite.endpoints[service] = (
                    await azurite.process.LineAsync($"{service} service is successfully listening at")
                ).Split(' ')[^1];
            }

            return azurite;
        }
        catch
        {
            azurite.Dispose();
            throw;
        }
    }

    /// <summary>The connection string of an empty account that no other test uses.</summary>
    public string NewAccount()
    {
        var number = Interlocked.Increment(ref used);
        Assert.True(number < Accounts, "The emulator has no account left.");
        return ConnectionTo(number);
    }

    public void Dispose() => process.Dispose();

    private string ConnectionTo(int account) =>
        $"DefaultEndpointsProtocol=http;AccountName=account{account};AccountKey={Key};"
        + string.Join(';', endpoints.Select(endpoint => $"{endpoint.Key}Endpoint={endpoint.Value}/account{account}"));
}
