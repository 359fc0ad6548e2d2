using Microsoft.Playwright;

namespace Foothold.Tests;

/// <summary>The machine's Chromium, which can reach nothing but loopback.</summary>
internal static class ChromiumLaunch
{
    private static readonly string[] Names =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
        "chrome",
    ];

    public static BrowserTypeLaunchOptions Options =>
        new()
        {
            ExecutablePath = Environment.GetEnvironmentVariable("FOOTHOLD_CHROMIUM") is { Length: > 0 } named
                ? named
                : Installed(),
            Args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        };

    // Null leaves it to Playwright's own download.
    private static string? Installed()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return Names
            .SelectMany(name => folders.Select(folder => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
    }
}
