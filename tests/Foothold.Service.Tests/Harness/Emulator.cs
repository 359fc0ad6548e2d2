[assembly: AssemblyFixture(typeof(Emulator))]

namespace Foothold.Service.Tests.Harness;

/// <summary>One Azurite for the whole project. Each test takes an account of its own.</summary>
public sealed class Emulator : IAsyncLifetime
{
    private Azurite? azurite;

    public string NewAccount() => azurite!.NewAccount();

    public async ValueTask InitializeAsync() => azurite = await Azurite.StartAsync();

    public ValueTask DisposeAsync()
    {
        azurite?.Dispose();
        return ValueTask.CompletedTask;
    }
}
