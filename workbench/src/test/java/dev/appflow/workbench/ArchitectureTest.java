package dev.appflow.workbench;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ObjectArrays;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.appflow.api.internal.Internal;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. This module is the one that sees all the others. */
class ArchitectureTest {
  private static final String[] DEVICE = {
    "dev.appflow.api..",
    "dev.appflow.knapsack",
    "dev.appflow.reclaim..",
    "dev.appflow.kill..",
    "dev.appflow.engine"
  };
  private static final String ADAPTER = "dev.appflow.kernel..";
  private static final String[] CORE_LIBRARIES = {
    "dev.appflow..",
    "java.lang",
    "java.lang.annotation",
    "java.lang.invoke",
    "java.lang.runtime",
    "java.math",
    "java.util",
    "java.util.function",
    "java.util.stream",
    "java.util.zip",
    "com.google.protobuf",
    "com.google.common.base",
    "com.google.common.collect",
    "com.google.common.hash",
    "com.google.common.math",
    "com.google.common.primitives",
    "com.google.errorprone.annotations",
    "org.jspecify.annotations"
  };
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.appflow");

  @Test
  void eachComponentDependsOnTheApiAndOnNoSibling() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("api")
        .definedBy("dev.appflow.api..", "dev.appflow.proto")
        .layer("knapsack")
        .definedBy("dev.appflow.knapsack")
        .layer("reclaim")
        .definedBy("dev.appflow.reclaim..")
        .layer("kill")
        .definedBy("dev.appflow.kill..")
        .layer("engine")
        .definedBy("dev.appflow.engine")
        .layer("adapter")
        .definedBy(ADAPTER)
        .layer("linux")
        .definedBy("dev.appflow.linux")
        .layer("workbench")
        .definedBy("dev.appflow.workbench..")
        .whereLayer("api")
        .mayNotAccessAnyLayer()
        .whereLayer("knapsack")
        .mayOnlyAccessLayers("api")
        .whereLayer("reclaim")
        .mayOnlyAccessLayers("api")
        .whereLayer("kill")
        .mayOnlyAccessLayers("api")
        .whereLayer("adapter")
        .mayOnlyAccessLayers("api")
        .whereLayer("adapter")
        .mayOnlyBeAccessedByLayers("linux", "workbench")
        .whereLayer("linux")
        .mayOnlyBeAccessedByLayers("workbench")
        .whereLayer("workbench")
        .mayNotBeAccessedByAnyLayer()
        .check(ALL);
  }

  @Test
  void deviceCodeNeedsOnlyCoreJavaProtobufAndGuava() {
    classes()
        .that()
        .resideInAnyPackage(DEVICE)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(CORE_LIBRARIES)
        .check(ALL);
  }

  @Test
  void theKernelAdapterAddsOnlyFilesAndThreadsToThat() {
    classes()
        .that()
        .resideInAPackage(ADAPTER)
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(CORE_LIBRARIES)
                .or(
                    resideInAnyPackage(
                        "java.io",
                        "java.nio",
                        "java.nio.channels",
                        "java.nio.charset",
                        "java.nio.file",
                        "java.util.concurrent..",
                        "com.google.common.io")))
        .check(ALL);
  }

  @Test
  void deviceCodeReadsNoClockThreadOrRandomness() {
    forbid(
        "java\\.lang\\.System\\.(?!arraycopy).*|java\\.lang\\.(Thread|Runtime|ProcessBuilder)\\..*"
            + "|java\\.util\\.zip\\.(?!CRC32).*"
            + "|java\\.util\\.(Date|Calendar|Timer|Random|SplittableRandom|UUID)\\..*"
            + "|.*\\.(random|parallel|parallelStream|parallelSort)\\(.*|.*\\.(Stopwatch|Ticker)\\..*");
  }

  @Test
  void deviceCodeDependsOnNoHashOrderLocaleOrCpu() {
    forbid(
        "java\\.util\\.(HashMap|HashSet|IdentityHashMap|WeakHashMap)\\.<init>.*"
            + "|java\\.util\\.(Set|Map)\\.(of|copyOf|ofEntries)\\(.*"
            + "|java\\.util\\.stream\\.Collectors\\.(toSet|toMap|groupingBy)\\(.*"
            + "|java\\.lang\\.Math\\.(exp|expm1|log|log10|log1p|pow|sin|cos|tan|tanh)\\(.*"
            + "|java\\.lang\\.String\\.(to(Lower|Upper)Case\\(\\)|formatted\\(.*|format\\(java\\.lang\\.String.*)");
  }

  @Test
  void deviceCodeUsesNothingThatProtobufLiteLacks() {
    forbid(
        ObjectArrays.concat(DEVICE, ADAPTER),
        "com\\.google\\.protobuf\\.(Descriptors|TextFormat).*"
            + "|.*\\.(getDescriptor|getDescriptorForType|getAllFields|getUnknownFields)\\(.*"
            + "|dev\\.appflow\\.proto\\..*\\.get\\w*Builder(List)?\\(.*");
  }

  @Test
  void theSimulatorKnowsNoPolicy() {
    noClasses()
        .that()
        .resideInAnyPackage("..workbench.sim", "..workbench.model")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..engine", "..knapsack", "..reclaim..", "..policies")
        .check(ALL);
  }

  @Test
  void workbenchPackagesFormNoCycle() {
    slices().matching("dev.appflow.workbench.(*)..").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void thePromisedApiNamesNoTypeOutsideIt() {
    List<JavaMember> promised =
        ALL.that(resideInAnyPackage(ObjectArrays.concat(DEVICE, ADAPTER))).stream()
            .filter(ArchitectureTest::isPromised)
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(PUBLIC))
            .filter(member -> !member.isAnnotatedWith(Internal.class))
            .toList();

    assertThat(promised)
        .anyMatch(member -> member.getName().equals("onEvent"))
        .filteredOn(
            member ->
                member.getAllInvolvedRawTypes().stream()
                    .anyMatch(
                        type -> type.getName().startsWith("dev.appflow") && !isPromised(type)))
        .isEmpty();
  }

  private static boolean isPromised(JavaClass type) {
    return type.getModifiers().contains(PUBLIC)
        && !type.getPackageName().endsWith(".internal")
        && !type.isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ArchitectureTest::isPromised).orElse(true);
  }

  private static void forbid(String members) {
    forbid(DEVICE, members);
  }

  private static void forbid(String[] packages, String members) {
    noClasses()
        .that()
        .resideInAnyPackage(packages)
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "it matches " + members,
                (JavaAccess<?> access) -> access.getTarget().getFullName().matches(members)))
        .check(ALL);
  }
}
