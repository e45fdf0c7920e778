namespace RGtd;

/// <summary>
/// Declares a problem on a partial type that has <c>static void Encode(in TState state, Span&lt;double&gt; features)</c>.
/// The type gains <c>CreateLearner</c> and <c>ResumeLearner</c>, and the assembly gains kernels for the feature count.
/// With <c>static TState Start(Random random)</c> and <c>static Outcome&lt;TState&gt; Step(in TState state, Random random)</c>
/// it also gains <c>CreateSimulator</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class GtdProblemAttribute : Attribute
{
    /// <summary>The number of features. Required.</summary>
    public int Features { get; set; }

    /// <summary>The discount γ, from 0 to 1. Required.</summary>
    public double Discount { get; set; }
}
