using Foothold;
using Foothold.Examples;

var planner = new Planner();

// A landscape, from its scenario file.
if (args is [var scenarioFile])
{
    var plan = planner.Plan(scenarioFile, new RunOptions { Budget = "20%" });
    Console.WriteLine($"Buy {plan.Plan.Count} parcels, and expect {plan.Validation?.Mean:F1} occupied patches.");
}

// Any two-stage program, from code.
var order = planner.Solve(new Nursery(), new RunOptions { Gap = 0 });
Console.WriteLine(
    $"Sow {order.FirstStage?["trays"]} trays for a profit of {order.Value:F2}; no order beats {order.Bound:F2}."
);
