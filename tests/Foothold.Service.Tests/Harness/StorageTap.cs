using System.Text;
using System.Xml.Linq;
using Azure.Core;
using Azure.Core.Pipeline;

namespace Foothold.Service.Tests.Harness;

/// <summary>
/// Stands between the service and Azurite, below the SDK's retries, for blobs, queues and tables alike.
/// </summary>
/// <param name="handle">Gets each call and a way to send it on, which it may use any number of times.</param>
internal sealed class StorageTap(Func<HttpMessage, Func<Task>, Task> handle) : HttpPipelinePolicy
{
    public static string PathOf(HttpMessage call) => Uri.UnescapeDataString(call.Request.Uri.Path);

    /// <summary>The Durable message that the call puts on a queue, if it does.</summary>
    public static string? Enqueued(HttpMessage call)
    {
        if (call.Request.Method != RequestMethod.Post || !PathOf(call).EndsWith("/messages", StringComparison.Ordinal))
        {
            return null;
        }

        return XDocument.Parse(BodyOf(call).TrimStart('\uFEFF')).Root!.Value;
    }

    public static string BodyOf(HttpMessage call)
    {
        using var body = new MemoryStream();
        call.Request.Content!.WriteTo(body, default);
        return Encoding.UTF8.GetString(body.ToArray());
    }

    public override ValueTask ProcessAsync(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline) =>
        new(handle(message, () => ProcessNextAsync(message, pipeline).AsTask()));

    public override void Process(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline) =>
        ProcessAsync(message, pipeline).AsTask().GetAwaiter().GetResult();
}
