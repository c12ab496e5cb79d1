namespace EdgeEstimator.Translation.Tree;

/// <summary>The core says something that has no form in C. The message names it.</summary>
internal sealed class UntranslatableException(string message) : Exception(message);
