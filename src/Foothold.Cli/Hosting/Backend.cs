using Foothold.Service;
using Foothold.Service.SelfHosting;
using Foothold.Service.Storage;
using Microsoft.Extensions.Logging;

namespace Foothold.Cli.Hosting;

/// <summary>Where a host keeps its scenarios and runs, and the engine that goes with that.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Cure">What to do if it does not answer.</param>
internal sealed record Backend(
    string Name,
    string Cure,
    Containers Containers,
    Func<PlanningService, ILoggerFactory, IEngine> EngineFor
)
{
    /// <param name="recovery">How long the work of a dead process waits before another takes it.</param>
    public static Backend Of(StorageAccount account, int threads, TimeSpan recovery) =>
        new(
            StorageAccount.Setting,
            "Check the setting, and that the account or Azurite is up.",
            new Containers(account.Blobs()),
            (service, logs) => new DurableEngine(account, service, threads, recovery, logs)
        );

    public static Backend Of(StoreFolder folder, int threads) =>
        new(folder.Root, "Name a folder that you may write to.", folder.Containers, (service, _) =>
            new LocalEngine(service, threads)
        );
}
