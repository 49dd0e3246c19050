<!-- The properties of everything that draws DSMC particles. -->
<IntVectorProperty name="ParticlesPerCell" label="Particles Per Cell"
    command="Set" initial_string="ParticlesPerCell"
    number_of_elements="1" default_values="50">
  <Documentation>
    The mean number of particles in a gas cell of the input. Denser cells get more.
  </Documentation>
</IntVectorProperty>
<IntVectorProperty name="Distribution" label="Distribution"
    command="Set" initial_string="Distribution"
    number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="AnisotropicGaussian"/>
    <Entry value="1" text="Maxwellian"/>
  </EnumerationDomain>
  <Documentation>
    AnisotropicGaussian carries each cell's density, velocity and whole pressure tensor. Maxwellian
    leaves out the viscous stress.
  </Documentation>
</IntVectorProperty>
<IntVectorProperty name="RandomSeed" label="Random Seed"
    command="Set" initial_string="RandomSeed"
    number_of_elements="1" default_values="1">
  <Documentation>The same number gives the same particles, on any number of threads.</Documentation>
</IntVectorProperty>
