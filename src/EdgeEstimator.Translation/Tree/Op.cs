namespace EdgeEstimator.Translation.Tree;

/// <summary>All that the core may say in a step. Each summary lists a node's parts.</summary>
internal enum Op
{
    /// <summary>None.</summary>
    Constant,

    /// <summary>None. A local, a parameter or this.</summary>
    Local,

    /// <summary>The owner, or none for a static field.</summary>
    Field,

    /// <summary>The array and the index.</summary>
    Element,

    /// <summary>The array.</summary>
    Length,

    /// <summary>The operand.</summary>
    Unary,

    /// <summary>The operand, of another sort.</summary>
    Convert,

    /// <summary>Two operands, which are both evaluated.</summary>
    Binary,

    /// <summary>Two operands, of which the second may be skipped.</summary>
    Logical,

    /// <summary>The condition and two values.</summary>
    Choice,

    /// <summary>The target and the value. The text is the operator of a compound assignment, or empty.</summary>
    Assign,

    /// <summary>The target. The text is x++, x--, ++x or --x.</summary>
    Step,

    /// <summary>The receiver, if there is one, and the arguments.</summary>
    Call,

    /// <summary>The arguments of something that C has built in, which the text names.</summary>
    Intrinsic,

    /// <summary>Expressions in order. The last gives the value.</summary>
    Sequence,

    /// <summary>Statements.</summary>
    Block,

    /// <summary>A local's first value.</summary>
    Declare,

    /// <summary>The condition and two blocks.</summary>
    If,

    /// <summary>The condition, the body and a sequence that follows each round.</summary>
    Loop,

    /// <summary>The value.</summary>
    Return,

    /// <summary>None. The text is break, continue or return; or throw, which no model may reach.</summary>
    Jump,
}
