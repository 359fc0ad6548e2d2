using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Foothold.Browser.Tests.Chromium))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace Foothold.Browser.Tests;

/// <summary>One headless browser for all the tests. scripts/install-chromium makes sure that there is one.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>Milliseconds. Only a hang should reach this, however loaded the machine is.</summary>
    public const int Patience = 90_000;

    private static readonly string[] Names =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
        "chrome",
    ];
    private IPlaywright playwright = null!;
    private IBrowser browser = null!;

    public async ValueTask InitializeAsync()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        SetDefaultExpectTimeout(Patience);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                // Null leaves it to Playwright's own download.
                ExecutablePath = Environment.GetEnvironmentVariable("FOOTHOLD_CHROMIUM") is { Length: > 0 } named
                    ? named
                    : Names
                        .SelectMany(name => folders.Select(folder => Path.Combine(folder, name)))
                        .FirstOrDefault(File.Exists),
                Args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            }
        );
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    internal async Task<Visit> OpenAsync(Uri url, int width = 1200, bool scripts = true)
    {
        var context = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 900 },
                JavaScriptEnabled = scripts,
            }
        );
        context.SetDefaultTimeout(Patience);
        var visit = new Visit(context, await context.NewPageAsync(), url);
        await visit.Page.GotoAsync(url.AbsoluteUri);
        return visit;
    }
}
