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

    /// <summary>
    /// How many features are 1 in a state, where all others are 0. <c>Encode</c> then takes a <c>Span&lt;int&gt;</c>
    /// for their indices, and the type gains only <c>CreateSimulator</c>.
    /// </summary>
    public int Active { get; set; }

    /// <summary>
    /// The number of actions, for control. <c>Step</c> then takes an <c>int action</c> after the state, and the type
    /// gains only <c>CreateSimulator</c>.
    /// </summary>
    public int Actions { get; set; }

    /// <summary>The steps after which a simulated episode is cut off, if any.</summary>
    public int TimeLimit { get; set; }

    /// <summary>The discount γ, from 0 to 1. Required.</summary>
    public double Discount { get; set; }
}
