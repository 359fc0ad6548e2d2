namespace Foothold.Browser.Tests;

/// <summary>`foothold open` on an empty folder, or `foothold serve` on an empty Azurite.</summary>
internal sealed class PageHost(ServeProcess process, IDisposable storage) : IDisposable
{
    public Uri Url => process.Url;

    public HttpClient Http => process.Http;

    public static async Task<PageHost> OpenAsync()
    {
        var folder = new TempFolder();
        return new(await ServeProcess.OpenAsync(folder.Path), folder);
    }

    public static async Task<PageHost> ServeAsync(string? key = null)
    {
        var azurite = await Azurite.StartAsync();
        try
        {
            return new(await ServeProcess.StartAsync(azurite.ConnectionString, key), azurite);
        }
        catch
        {
            azurite.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        process.Dispose();
        storage.Dispose();
    }
}
