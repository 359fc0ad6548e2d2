using Azure;
using Azure.Core;
using Azure.Core.Pipeline;

namespace Foothold.Service.SelfHosting;

/// <summary>
/// Tells the Durable engine that a queue message is gone whenever a call to change or delete it has failed for good.
/// </summary>
/// <remarks>
/// Such a failure does no harm: the message shows again by itself, and a second delivery is safe. But "gone" is the
/// only one that DurableTask.AzureStorage 2.11.3 takes calmly. After any other it can keep hold of the orchestration or
/// activity until the process ends. One lost reply is enough, because the client's next try carries a spent receipt.
/// </remarks>
internal sealed class MessageGonePolicy : HttpPipelinePolicy
{
    public override async ValueTask ProcessAsync(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline)
    {
        // Only those two calls carry a receipt.
        if (!message.Request.Uri.Query.Contains("popreceipt=", StringComparison.Ordinal))
        {
            await ProcessNextAsync(message, pipeline);
            return;
        }

        try
        {
            await ProcessNextAsync(message, pipeline);
        }
        catch (Exception error)
        {
            throw Gone(error);
        }

        if (message.Response.IsError)
        {
            throw Gone(new RequestFailedException(message.Response));
        }
    }

    public override void Process(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline) =>
        ProcessNext(message, pipeline);

    private static RequestFailedException Gone(Exception cause) =>
        new(404, "The message is no longer ours.", "MessageNotFound", cause);
}
