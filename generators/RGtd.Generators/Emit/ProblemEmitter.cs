namespace RGtd.Generators.Emit;

/// <summary>Writes the members that a problem type gains.</summary>
internal static class ProblemEmitter
{
    private const string Options = "global::RGtd.LearnerOptions? options = null";

    public static string Emit(Problem problem)
    {
        var code = new SourceWriter();
        code.Line($"#pragma warning disable CS0108 // A problem may derive from another problem.");
        code.Line($"#pragma warning disable CS0612, CS0618, CS8981 // The user's own code has had these warnings about its names.");
        code.OpenType(problem.Type);

        string state = problem.StateType;
        string size = SourceWriter.Text($"{problem.FeatureCount}, {problem.Discount:G17}");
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
        if (problem.HasSimulator)
        {
            code.Line();
            code.Line($"/// <summary>Creates a simulator of this problem, for an experiment.</summary>");
            code.Line($"public static global::RGtd.Simulator CreateSimulator() => global::RGtd.Simulator.Create<{state}>(");
            code.Line($"    \"{problem.Type.Name}\", {size},");
            code.Line($"    {encoder},");
            code.Line($"    static (global::System.Random random) => Start(random),");
            code.Line($"    static (in {state} current, global::System.Random random) => Step(current, random));");
        }

        return code.Finish();
    }
}
