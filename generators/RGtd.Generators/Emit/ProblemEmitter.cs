namespace RGtd.Generators.Emit;

/// <summary>Writes the members that a problem type gains.</summary>
internal static class ProblemEmitter
{
    private const string Services = "global::RGtd.CompilerServices";
    private const string Options = "global::RGtd.LearnerOptions? options = null";

    public static string Emit(Problem problem)
    {
        var code = new SourceWriter();
        code.Line($"#pragma warning disable CS0108 // A problem may derive from another problem.");
        code.Line($"#pragma warning disable CS0612, CS0618, CS8981 // The user's own code has had these warnings about its names.");
        code.OpenType(problem.Type);
        if (problem.Counts.HasLearner)
        {
            EmitLearners(code, problem);
        }

        if (problem.HasSimulator)
        {
            EmitSimulator(code, problem);
        }

        return code.Finish();
    }

    private static void EmitLearners(SourceWriter code, Problem problem)
    {
        string state = problem.StateType;
        string size = SourceWriter.Text($"{problem.Counts.Features}, {problem.Discount:G17}");
        string encoder = $"static (in {state} current, global::System.Span<double> features) => Encode(current, features)";
        code.Line($"/// <summary>Creates a learner for this problem.</summary>");
        code.Line($"{problem.Access} static global::RGtd.Learner<{state}> CreateLearner(global::RGtd.Algorithm algorithm, global::RGtd.StepSize stepSize, {Options}) =>");
        code.Line($"    new(new global::RGtd.Learner({size}, algorithm, stepSize, options), {encoder});");
        code.Line();
        code.Line($"/// <summary>Goes on from a snapshot of a learner for this problem.</summary>");
        code.Line($"{problem.Access} static global::RGtd.Learner<{state}> ResumeLearner(global::RGtd.LearnerState state, {Options}) =>");
        code.Line($"    state is null || (state.FeatureCount, state.Discount) == ({size})");
        code.Line($"        ? new(global::RGtd.Learner.Resume(state!, options), {encoder})");
        code.Line($"        : throw new global::System.ArgumentException(\"The snapshot has another feature count or discount than {problem.Type.Name}.\", \"state\");");
        code.Line();
    }

    private static void EmitSimulator(SourceWriter code, Problem problem)
    {
        (int features, int active, int actions, int timeLimit) = problem.Counts;
        string state = problem.StateType;
        string counts = SourceWriter.Text($"Features = {features}, Active = {active}, Actions = {actions}");
        code.Line($"/// <summary>Creates a simulator of this problem, for an experiment.</summary>");
        code.Line(
            $"public static global::RGtd.Simulator CreateSimulator() => new {Services}.Simulator<{state}, __Code>(");
        code.Line($"    \"{problem.Type.Name}\",");
        code.Line($"    new() {{ {counts}, TimeLimit = {timeLimit}, Discount = {problem.Discount:G17} }},");
        code.Line($"    default);");
        code.Line();

        // The members are explicit, so their names hide none of the problem's.
        string simulation = $"{Services}.ISimulation<{state}>";
        const string Random = "global::System.Random random";
        const string Spans = "global::System.Span<int> indices, global::System.Span<double> values";
        code.Open($"private readonly struct __Code : {simulation}");
        code.Line($"int {simulation}.Active => {active};");
        code.Line($"bool {simulation}.HasActions => {(actions > 0 ? "true" : "false")};");
        code.Line($"{state} {simulation}.Start({Random}) => Start(random);");
        code.Line($"global::RGtd.Outcome<{state}> {simulation}.Step(in {state} state, int action, {Random}) =>");
        code.Line($"    Step(state, {(actions > 0 ? "action, " : "")}random);");
        code.Line($"void {simulation}.Encode(in {state} state, {Spans}) =>");
        code.Line($"    Encode(state, {(active > 0 ? "indices" : "values")});");
    }
}
