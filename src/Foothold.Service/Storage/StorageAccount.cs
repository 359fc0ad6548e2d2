using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using DurableTask.AzureStorage;

namespace Foothold.Service.Storage;

/// <summary>
/// How storage is reached: by connection string or by managed identity, under the Functions host's own setting names.
/// </summary>
/// <remarks>Not a record, whose ToString would print the connection string.</remarks>
internal sealed class StorageAccount
{
    public const string Setting = "AzureWebJobsStorage";

    private readonly string? connectionString;
    private readonly (Uri Blob, Uri Queue, Uri Table, TokenCredential Credential) identity;

    private StorageAccount(string connectionString) => this.connectionString = connectionString;

    private StorageAccount(Uri blob, Uri queue, Uri table, TokenCredential credential) =>
        identity = (blob, queue, table, credential);

    /// <summary>Null where a connection string is used.</summary>
    public TokenCredential? Credential => identity.Credential;

    /// <summary>Called on the options of every client made from here on.</summary>
    public Action<ClientOptions>? Configure { get; set; }

    public static TokenCredential ManagedIdentity(string? clientId) =>
        new ManagedIdentityCredential(
            string.IsNullOrEmpty(clientId)
                ? ManagedIdentityId.SystemAssigned
                : ManagedIdentityId.FromUserAssignedClientId(clientId)
        );

    /// <summary>As on the Functions host, a connection string wins over the addresses.</summary>
    public static StorageAccount Read(Func<string, string?> setting, Func<string?, TokenCredential> credentialFor)
    {
        if (setting(Setting) is { Length: > 0 } connectionString)
        {
            try
            {
                _ = new BlobServiceClient(connectionString);
                return new StorageAccount(connectionString);
            }
            catch (Exception bad) when (bad is FormatException or ArgumentException)
            {
                throw new InputException(
                    Setting,
                    null,
                    "This is not a storage connection string.",
                    "Copy it again, whole, and quote it in the shell."
                );
            }
        }

        return new StorageAccount(
            Address("blob"),
            Address("queue"),
            Address("table"),
            credentialFor(setting($"{Setting}__clientId"))
        );

        Uri Address(string service) =>
            Uri.TryCreate(setting($"{Setting}__{service}ServiceUri"), UriKind.Absolute, out var address)
                ? address
                : throw new InputException(
                    Setting,
                    null,
                    "No storage account is set.",
                    $"Set it to a connection string, or set {Setting}__{service}ServiceUri for a managed identity. "
                        + "scripts/serve needs neither."
                );
    }

    public BlobServiceClient Blobs() =>
        connectionString is null
            ? new BlobServiceClient(identity.Blob, identity.Credential, Options(new BlobClientOptions()))
            : new BlobServiceClient(connectionString, Options(new BlobClientOptions()));

    /// <param name="aroundQueueCalls">Sees each call once, outside its retries.</param>
    public StorageAccountClientProvider ForDurableEngine(HttpPipelinePolicy aroundQueueCalls)
    {
        var blobs = Options(new BlobClientOptions());
        var queues = Options(new QueueClientOptions());
        var tables = Options(new TableClientOptions());
        queues.AddPolicy(aroundQueueCalls, HttpPipelinePosition.PerCall);
        return connectionString is null
            ? new(
                StorageServiceClientProvider.ForBlob(identity.Blob, identity.Credential, blobs),
                StorageServiceClientProvider.ForQueue(identity.Queue, identity.Credential, queues),
                StorageServiceClientProvider.ForTable(identity.Table, identity.Credential, tables)
            )
            : new(
                StorageServiceClientProvider.ForBlob(connectionString, blobs),
                StorageServiceClientProvider.ForQueue(connectionString, queues),
                StorageServiceClientProvider.ForTable(connectionString, tables)
            );
    }

    private T Options<T>(T options)
        where T : ClientOptions
    {
        // A round makes dozens of calls in a row, so the first retries come quickly. All six take about six seconds.
        options.Retry.Delay = TimeSpan.FromMilliseconds(100);
        options.Retry.MaxRetries = 6;
        Configure?.Invoke(options);
        return options;
    }
}
