using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Foothold.Browser.Tests.Chromium))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace Foothold.Browser.Tests;

/// <summary>One headless browser for all the tests. scripts/install-chromium makes sure that there is one.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>Milliseconds. Only a hang should reach this, however loaded the machine is.</summary>
    public const int Patience = 90_000;

    private IPlaywright playwright = null!;
    private IBrowser browser = null!;

    public async ValueTask InitializeAsync()
    {
        SetDefaultExpectTimeout(Patience);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(ChromiumLaunch.Options);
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
