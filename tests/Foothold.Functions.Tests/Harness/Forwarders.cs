using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Newtonsoft.Json.Linq;

namespace Foothold.Functions.Tests.Harness;

/// <summary>
/// What the Functions host generates from an app's metadata: functions that the Durable extension calls, and that call
/// the worker.
/// </summary>
public sealed class Forwarders(IServiceProvider services)
{
    private FunctionsHost Host => (FunctionsHost)services.GetService(typeof(FunctionsHost))!;

    [FunctionName(nameof(Bind))]
    [NoAutomaticTrigger]
    public void Bind([DurableClient] string binding, [DurableClient] IDurableClient client) =>
        (Host.ClientBinding, Host.Client) = (binding, client);

    [FunctionName(nameof(Run))]
    public async Task<object> Run([OrchestrationTrigger] string context)
    {
        // A request that the worker cannot answer fails the orchestration for good, as a disposed container does.
        var request = Host.CrashesOn(nameof(Run)) ? "" : context;
        return (await Host.Worker.InvokeAsync(nameof(Run), [("context", new { @string = request })]))!.Text("string");
    }

    [FunctionName(nameof(Work))]
    public Task<object> Work([ActivityTrigger] string input, string instanceId) =>
        ActivityAsync(nameof(Work), "step", input, instanceId);

    [FunctionName(nameof(FanIn))]
    public Task<object> FanIn([ActivityTrigger] string input, string instanceId) =>
        ActivityAsync(nameof(FanIn), "step", input, instanceId);

    [FunctionName(nameof(Finish))]
    public Task<object> Finish([ActivityTrigger] string input, string instanceId) =>
        ActivityAsync(nameof(Finish), "ending", input, instanceId);

    private async Task<object> ActivityAsync(string name, string parameter, string input, string instanceId)
    {
        if (Host.CrashesOn(name))
        {
            throw new InvalidOperationException("The worker exited with code 137.");
        }

        var value = await Host.Worker.InvokeAsync(
            name,
            [(parameter, new { @string = input })],
            new { instanceId = new { @string = instanceId } }
        );
        return JToken.Parse(value!.Text("json"));
    }
}
