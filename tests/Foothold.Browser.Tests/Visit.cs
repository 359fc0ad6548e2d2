using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Foothold.Browser.Tests;

/// <summary>A page and the tabs that it opens, with every error and every request that leaves home.</summary>
internal sealed class Visit : IAsyncDisposable
{
    private readonly IBrowserContext context;

    public Visit(IBrowserContext context, IPage page, Uri home)
    {
        (this.context, Page) = (context, page);
        string[] allowed =
        [
            home.IsFile ? home.AbsoluteUri : home.GetLeftPart(UriPartial.Authority) + "/",
            "blob:",
            "data:",
        ];
        context.WebError += (_, error) => Problems.Enqueue(error.Error);
        context.Console += (_, message) => Note(message.Type == "error", message.Text);
        context.Request += (_, request) =>
            Note(
                !allowed.Any(start => request.Url.StartsWith(start, StringComparison.Ordinal)),
                "Outside request: " + request.Url
            );
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Problems { get; } = new();

    public ILocator this[string selector] => Page.Locator(selector);

    public ValueTask DisposeAsync() => context.DisposeAsync();

    private void Note(bool isProblem, string text)
    {
        if (isProblem)
        {
            Problems.Enqueue(text);
        }
    }
}
