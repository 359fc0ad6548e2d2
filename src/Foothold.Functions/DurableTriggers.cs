using Foothold.Service;
using Foothold.Service.Orchestration;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;

namespace Foothold.Functions;

internal sealed class DurableTriggers(PlanningService service)
{
    [Function(RunOrchestrator.Name)]
    public static Task RunAsync([OrchestrationTrigger] TaskOrchestrationContext context) =>
        RunOrchestrator.RunAsync(context, context.GetInput<Step>()!);

    [Function(RunOrchestrator.Work)]
    public Task<Outcome> WorkAsync([ActivityTrigger] Step step) => service.Activities.WorkAsync(step);

    [Function(RunOrchestrator.FanIn)]
    public Task<Outcome> FanInAsync([ActivityTrigger] Step step) => service.Activities.FanInAsync(step);

    [Function(RunOrchestrator.Finish)]
    public Task<Outcome> FinishAsync([ActivityTrigger] Ending ending) => service.Finisher.FinishAsync(ending);
}
