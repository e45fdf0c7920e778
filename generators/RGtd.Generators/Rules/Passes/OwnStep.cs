namespace RGtd.Generators.Rules;

/// <summary>The part of a step that each learner on a shared stream does for itself.</summary>
/// <param name="Update">The new values of its fields.</param>
/// <param name="Vectors">The vectors that it writes.</param>
/// <param name="Scalars">The scalars that it writes.</param>
/// <param name="DotSweeps">The dot products of each sweep.</param>
internal sealed record OwnStep(Update Update, List<Field> Vectors, List<Field> Scalars, List<List<Node>> DotSweeps)
{
    public static OwnStep Of(SweepPlan plan) => new(plan.Update, plan.OwnVectors, plan.OwnScalars, plan.DotSweeps);
}
