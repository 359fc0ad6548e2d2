namespace Foothold.Service.Tests.Harness;

/// <summary>
/// A service with a key and the meadow, and no worker, for a class of tests that only ask and are answered.
/// </summary>
public sealed class IdleService(Emulator emulator) : IAsyncLifetime
{
    public const string Key = "the-right-key";

    internal TestService Service { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Service = await TestService.ListenAsync(emulator.NewAccount(), key: Key);
        await Service.Http.StoreMeadowAsync();
    }

    public ValueTask DisposeAsync() => Service.DisposeAsync();
}
